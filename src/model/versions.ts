export const federationVersions = [
  "1",
  "2.0",
  "2.1",
  "2.2",
  "2.3",
  "2.4",
  "2.5",
  "2.6",
  "2.7",
  "2.8",
  "2.9",
  "2.10",
  "2.11",
  "2.12",
  "2.13",
  "2.14",
  "2.15",
] as const;

/** A version of the Apollo Federation specification. */
export type FederationVersion = (typeof federationVersions)[number];

export function isNewer(version: FederationVersion, than: FederationVersion): boolean {
  return federationVersions.indexOf(version) > federationVersions.indexOf(than);
}
