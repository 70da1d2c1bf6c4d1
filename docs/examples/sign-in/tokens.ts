import { GraphQLError } from "graphql";
import { errors, jwtVerify, SignJWT } from "jose";

export interface Viewer {
  id: string;
  scopes: string[];
}

function key(): Uint8Array {
  const secret = process.env.TOKEN_SECRET ?? "";
  if (secret.length < 32) throw new Error("Set TOKEN_SECRET to 32 or more random characters.");
  return new TextEncoder().encode(secret);
}

export function signToken({ id, scopes }: Viewer): Promise<string> {
  return new SignJWT({ sub: id, aud: "notes", scopes })
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime("1h")
    .sign(key());
}

export async function verifyToken(header: unknown): Promise<Viewer | undefined> {
  if (typeof header !== "string") return undefined;
  try {
    const { payload } = await jwtVerify<{ sub: string; scopes?: string[] }>(
      header.replace(/^Bearer /i, ""),
      key(),
      { algorithms: ["HS256"], audience: "notes", requiredClaims: ["sub", "exp"] },
    );
    return { id: payload.sub, scopes: payload.scopes ?? [] };
  } catch (error) {
    if (!(error instanceof errors.JOSEError)) throw error;
    throw new GraphQLError("The token is not valid. Sign in again.", {
      extensions: { code: "UNAUTHENTICATED", http: { status: 401 } },
    });
  }
}
