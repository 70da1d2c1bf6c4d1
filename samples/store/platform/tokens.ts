// Sign-in. `accounts` signs a token, the gateway forwards it, and each subgraph checks it for itself.
import { GraphQLError } from "graphql";
import { errors, jwtVerify, SignJWT } from "jose";
import type { ContextSource } from "subgraft/server";
import type * as Secret from "../development/secret";

export interface Viewer {
  id: string;
  expiresAt: Date;
}

export interface SignedIn {
  /** Undefined for a caller without a valid token, who may still use all that is public. */
  viewer: Viewer | undefined;
}

const alg = "HS256";
const audience = "store";
const maxSeconds = 7 * 24 * 3_600;
const configured = process.env.TOKEN_SECRET;
if (configured && configured.length < 32)
  throw new Error(
    "TOKEN_SECRET needs at least 32 characters. Make one with: openssl rand -base64 32",
  );

const lifetimeSeconds = Number(process.env.TOKEN_SECONDS || 3_600);
if (!Number.isInteger(lifetimeSeconds) || lifetimeSeconds < 1 || lifetimeSeconds > maxSeconds)
  throw new Error(`TOKEN_SECONDS must be a whole number from 1 to ${maxSeconds}.`);

let secret = configured;

/** Without TOKEN_SECRET there is none in production, and so nobody is signed in. */
async function key(): Promise<Uint8Array | undefined> {
  if (!secret && process.env.NODE_ENV !== "production") {
    // A bundler does not follow a computed path.
    const local = import(["..", "development", "secret"].join("/")) as Promise<typeof Secret>;
    secret = (await local.catch(() => undefined))?.localSecret();
  }
  return secret ? new TextEncoder().encode(secret) : undefined;
}

export async function signToken(
  userId: string,
  seconds = lifetimeSeconds,
): Promise<{ token: string; expiresAt: Date }> {
  const signingKey = await key();
  if (!signingKey) throw new Error("Set TOKEN_SECRET, to the same value for every subgraph.");
  const exp = Math.floor(Date.now() / 1_000) + seconds;
  const token = await new SignJWT({ sub: userId, aud: audience, exp })
    .setProtectedHeader({ alg })
    .sign(signingKey);
  return { token, expiresAt: new Date(exp * 1_000) };
}

export async function viewerOf({
  req,
  connectionParams,
}: ContextSource): Promise<Viewer | undefined> {
  const header = req.headers.authorization ?? connectionParams?.authorization;
  const token = typeof header === "string" && /^Bearer (\S+)$/i.exec(header)?.[1];
  const signingKey = token && (await key());
  if (!signingKey) return undefined;
  try {
    const options = { algorithms: [alg], audience, requiredClaims: ["sub", "exp"] };
    const { payload } = await jwtVerify(token, signingKey, options);
    return { id: payload.sub!, expiresAt: new Date(payload.exp! * 1_000) };
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}

/** A subscription's context is made once, so without this it would outlive its token. */
export function untilExpiry<Event>(
  viewer: Viewer | undefined,
  events: AsyncIterableIterator<Event>,
  accepts: (event: Event) => boolean = () => true,
): AsyncIterableIterator<Event> {
  let hasExpired = false;
  const expire = (): void => {
    hasExpired = true;
    void events.return?.();
  };
  const timer = viewer && setTimeout(expire, viewer.expiresAt.getTime() - Date.now()).unref();
  return {
    async next() {
      let step = await events.next();
      while (!step.done && !accepts(step.value)) step = await events.next();
      if (!hasExpired) return step;
      throw new GraphQLError("The token has expired. Sign in again.", {
        extensions: { code: "UNAUTHENTICATED" },
      });
    },
    async return() {
      clearTimeout(timer);
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
