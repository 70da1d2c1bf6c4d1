/** The cookies of one session. There is one host and one path, so only their expiry matters. */
export class CookieJar {
  private readonly cookies = new Map<string, { pair: string; expiresAt: number }>();

  store(setCookies: readonly string[]): void {
    for (const line of setCookies) {
      const pair = line.split(";")[0]!.trim();
      const maxAge = /;\s*max-age=(-?\d+)/i.exec(line)?.[1];
      const expires = Date.parse(/;\s*expires=([^;]+)/i.exec(line)?.[1] ?? "");
      const expiresAt = maxAge === undefined ? expires : Date.now() + Number(maxAge) * 1000;
      this.cookies.set(pair.split("=")[0]!, {
        pair,
        expiresAt: Number.isNaN(expiresAt) ? Infinity : expiresAt,
      });
    }
  }

  /** The `name=value` of each cookie that has not expired. */
  pairs(): string[] {
    const now = Date.now();
    return [...this.cookies.values()].filter((c) => c.expiresAt > now).map(({ pair }) => pair);
  }
}
