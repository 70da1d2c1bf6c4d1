// A cursor is base64url JSON: a fingerprint of its connection, then its row's sort values.
import { createHash } from "node:crypto";
import { types } from "node:util";
import { decimalOf, plainDigits } from "../batching/keys";
import { isObject, kindOf, type Row } from "../common/instances";
import type { ColumnKind, CursorValues } from "../model/relations";
import type { Column } from "./columns";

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

export function digitsOf(value: unknown): string {
  if (typeof value === "boolean") return value ? "1" : "0";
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
  return day !== undefined && new Date(`${day}T00:00Z`).getUTCDate() === Number(day.slice(8));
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

/** Keeps a value's JavaScript type, which is all that is known of an ID, an enum or a custom scalar. */
const other: CursorKind = {
  write(value) {
    if (typeof value === "number" || typeof value === "boolean") return value;
    if (typeof value === "bigint") return `n${value}`;
    if (types.isDate(value)) return `d${value.toJSON()}`;
    const json: unknown = isObject(value)
      ? (decimalOf(value) ?? (value as Partial<Date>).toJSON?.())
      : value;
    return typeof json === "string" ? `s${json}` : null;
  },
  read(sent) {
    if (typeof sent !== "string") return typeof sent === "object" ? undefined : sent;
    const rest = sent.slice(1);
    if (sent[0] === "n") return /^-?\d{1,100}$/.test(rest) ? BigInt(rest) : undefined;
    if (sent[0] === "d") return date.read(rest);
    return sent[0] === "s" ? cursorKinds.string.read(rest) : undefined;
  },
};

const columnKinds: Readonly<Record<ColumnKind, CursorKind>> = { ...cursorKinds, other };

/** The value as JSON, or undefined if it is not of this kind. */
function write(kind: ColumnKind, value: unknown): unknown {
  const written = value === undefined || value === null ? null : columnKinds[kind].write(value);
  const sent = (written as Partial<Date> | null)?.toJSON?.() ?? written;
  return columnKinds[kind].read(sent) === undefined ? undefined : sent;
}

/** The value as a resolver would get it from a cursor, or undefined if it is not of this kind. */
export function toColumnValue(kind: ColumnKind, value: unknown): unknown {
  if (kind === "other" && isObject(value)) return value;
  return columnKinds[kind].read(
    write(kind, kind === "timestamp" && types.isDate(value) ? value.toJSON() : value),
  );
}

export class Cursors {
  private readonly fingerprint: string;

  /** `order` is whatever else tells these cursors from those of the connection's other orders. */
  constructor(
    private readonly name: string,
    private readonly columns: readonly Column[],
    order: readonly unknown[],
  ) {
    const fields = columns.map(({ property, kind }) => [property, kind]);
    const hash = createHash("sha256").update(JSON.stringify([name, fields, ...order]));
    this.fingerprint = hash.digest("base64url").slice(0, 8);
  }

  encode(read: (property: string) => unknown): string {
    const values = this.columns.map(({ property, kind, nullable, mayBeMissing }) => {
      const value = read(property);
      const sent = (value === undefined ? mayBeMissing : nullable && value === null)
        ? null
        : write(kind, value);
      if (sent !== undefined) return sent;
      throw new Error(
        `The cursor of ${this.name} holds "${property}" as "${kind}", but a row has ${kindOf(value)} that is not one. Every row needs a value of that kind.`,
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
    if (fingerprint !== this.fingerprint || sent.length !== this.columns.length) return undefined;
    const values = this.columns.map(({ kind, nullable }, at) =>
      nullable && sent[at] === null ? null : columnKinds[kind].read(sent[at]),
    );
    if (values.includes(undefined)) return undefined;
    return Object.fromEntries(this.columns.map(({ property }, at) => [property, values[at]]));
  }
}
