import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";

const cost = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 2 ** 20 };

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize(), salt, 32, cost, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** What goes into `passwords.hash`. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  return `${salt}:${(await derive(password, salt)).toString("hex")}`;
}

/** It takes as long without a hash, so the time does not tell who has an account. */
export async function isPassword(password: string, hash = ""): Promise<boolean> {
  const [salt = "", key = ""] = hash.split(":");
  const [given, stored] = [await derive(password, salt), Buffer.from(key, "hex")];
  return given.length === stored.length && timingSafeEqual(given, stored);
}
