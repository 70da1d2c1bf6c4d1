// The thread that composes for `dev`, so that the gateway answers in the meantime.
import { parentPort } from "node:worker_threads";
import { printSchema } from "graphql";
import { CommandError } from "../../common/command-errors";
import { attempt, problemsOf } from "../../module-host/problems";
import { composeSources } from "../compose-config";
import type { ComposerReply, ComposerRequest } from "./composer-thread";

async function compose({ sources, config }: ComposerRequest): Promise<ComposerReply> {
  const outcome = await attempt(() => composeSources(sources, config));
  if (outcome instanceof CommandError) {
    return { message: outcome.message, exitCode: outcome.exitCode, problems: problemsOf(outcome) };
  }
  return { sdl: outcome.sdl, hints: outcome.hints, api: printSchema(outcome.apiSchema) };
}

parentPort!.on("message", (request: ComposerRequest) => {
  void compose(request).then((reply) => parentPort!.postMessage(reply));
});
// Loads while the subgraphs start.
void import("@apollo/composition");
