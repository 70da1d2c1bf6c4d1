// A cursor is base64url JSON: a fingerprint of its connection, then its row's sort values.
import { createHash } from "node:crypto";
import { types } from "node:util";
import { decimalOf, plainDigits } from "../batching/keys";
import { isObject, kindOf, type Row } from "../common/instances";
import type { ConnectionConfig, CursorValues } from "../model/relations";

interface CursorKind {
  /** From a row's value to JSON. */
  write(value: unknown): unknown;
  /** From JSON to what a resolver gets. Undefined for anything that a database might reject. */
  read(sent: unknown): unknown;
}

const text = (accepts: (sent: string) => boolean): CursorKind => ({
  // An ObjectId is stored as an object, and compared with its text.
  write: (value) =>
    isObject(value) && !types.isDate(value) ? (decimalOf(value) ?? value) : String(value),
  read: (sent) => (typeof sent === "string" && accepts(sent) ? sent : undefined),
});

const number = (accepts: (sent: number) => boolean): CursorKind => ({
  write: (value) => (digitsOf(value) ? Number(digitsOf(value)) : null),
  read: (sent) => (typeof sent === "number" && accepts(sent) ? sent : undefined),
});

/** Values that `usual` would round are kept as text behind a "=", and come back as that text. */
const orText = (
  usual: CursorKind,
  exact: CursorKind,
  needsText: (value: unknown) => boolean,
): CursorKind => ({
  write: (value) => (needsText(value) ? `=${exact.write(value) as string}` : usual.write(value)),
  read: (sent) =>
    typeof sent === "string" && sent.startsWith("=") ? exact.read(sent.slice(1)) : usual.read(sent),
});

function digitsOf(value: unknown): string {
  return isObject(value) ? (decimalOf(value) ?? "") : plainDigits(String(value));
}

const decimal: CursorKind = {
  ...text((sent) => /^-?\d{1,1000}(\.\d{1,1000})?$/.test(sent)),
  write: digitsOf,
};

const timestamp = text((sent) => {
  const [, day] =
    /^((?!0000)\d{4}-\d\d-\d\d)([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-5])(:?[0-5]\d){0,2})?)?$/.exec(
      sent,
    ) ?? [];
  return day !== undefined && new Date(day).toJSON()?.slice(0, 10) === day;
});

const date: CursorKind = {
  write: (value) => (types.isDate(value) ? value : null),
  read(sent) {
    if (typeof sent !== "string" || !/^(?!0000)\d{4}-/.test(sent)) return undefined;
    const parsed = new Date(sent);
    return parsed.toJSON() === sent ? parsed : undefined;
  },
};

export const cursorKinds: Readonly<Record<keyof CursorValues, CursorKind>> = {
  int: number((sent) => (sent | 0) === sent),
  bigint: text(
    (sent) => /^-?\d{1,19}$/.test(sent) && BigInt.asIntN(64, BigInt(sent)) === BigInt(sent),
  ),
  float: orText(number(Number.isFinite), decimal, (value) => {
    const digits = digitsOf(value);
    return decimal.read(digits) !== undefined && digitsOf(Number(digits)) !== digits;
  }),
  string: text((sent) => !/[\0\p{Surrogate}]/u.test(sent)),
  uuid: text((sent) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(sent)),
  date: orText(date, timestamp, (value) => typeof value === "string"),
  decimal,
  timestamp,
};

export class Cursors {
  private readonly fingerprint: string;
  private readonly fields: readonly [string, keyof CursorValues][];

  constructor(private readonly connection: ConnectionConfig) {
    this.fields = Object.entries(connection.cursor);
    const hash = createHash("sha256").update(JSON.stringify([connection.name, this.fields]));
    this.fingerprint = hash.digest("base64url").slice(0, 8);
  }

  encode(read: (property: string) => unknown): string {
    const values = this.fields.map(([property, kind]) => {
      const value = read(property);
      const written = value === undefined || value === null ? null : cursorKinds[kind].write(value);
      const sent = (written as Partial<Date> | null)?.toJSON?.() ?? written;
      if (cursorKinds[kind].read(sent) !== undefined) return sent;
      throw new Error(
        `The cursor of ${this.connection.name} holds "${property}" as "${kind}", but a row has ${kindOf(value)} that is not one. Every row needs a value of that kind.`,
      );
    });
    return Buffer.from(JSON.stringify([this.fingerprint, ...values])).toString("base64url");
  }

  /** Undefined unless this connection could have made the cursor. */
  decode(cursor: string): Row | undefined {
    const json = Buffer.from(cursor, "base64url").toString();
    // Decoding ignores stray characters and broken UTF-8.
    if (Buffer.from(json).toString("base64url") !== cursor) return undefined;
    let parsed: unknown;
    try {
      parsed = JSON.parse(json);
    } catch {
      return undefined;
    }
    if (!Array.isArray(parsed)) return undefined;
    const [fingerprint, ...sent] = parsed as unknown[];
    if (fingerprint !== this.fingerprint || sent.length !== this.fields.length) return undefined;
    const entries = this.fields.map(
      ([property, kind], at) => [property, cursorKinds[kind].read(sent[at])] as const,
    );
    return entries.some(([, value]) => value === undefined)
      ? undefined
      : Object.fromEntries(entries);
  }
}
