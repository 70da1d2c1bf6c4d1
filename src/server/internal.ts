// What the other folders may use of this one, besides index.ts. None of it is promised to users.
export { Budget, createExecutor } from "../execution";
export { jsonType, serializeResult } from "./routes/request-reply";
export { defaultSecretHeader } from "./gateway-secret";
export { readBody } from "./http/body";
export { listen } from "./http/listen";
export { isRead, pathOf, refuseUpgrade, sendReply } from "./http/messages";
export { stopOnSignals } from "./http/signals";
export { isOriginAllowed } from "./http/origins";
export { defaultLimits, limitExceeded, type Limits, resolveLimits } from "./limits/limits";
export type { OperationRecord } from "./operation-record";
export { type BudgetedArgs, handlerExpectations, resolveHandlerOptions } from "./options/config";
export { listenExpectations, resolveAddress } from "./options/listen-options";
export type { Logger } from "./logger";
export type { ContextSource, HandlerOptions, ServerOptions } from "./options/options";
export { MountableServer } from "./mountable-server";
