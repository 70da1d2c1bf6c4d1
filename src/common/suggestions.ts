import { distance } from "fastest-levenshtein";

/** The candidate that `typed` is most likely a typo of, if any is near enough. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.max(1, Math.floor(typed.length * 0.4)) + 1;
  const letters = sortedLetters(typed);
  for (const candidate of candidates) {
    // Swapped letters are one slip of the hand, though they are two edits.
    const edits =
      sortedLetters(candidate) === letters
        ? 1
        : distance(typed.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best;
}

/** A sentence to append to a message, with its leading space, or nothing. */
export function didYouMean(typed: string, candidates: Iterable<string>): string {
  const match = nearest(typed, candidates);
  return match === undefined ? "" : ` Did you mean "${match}"?`;
}

function sortedLetters(word: string): string {
  return [...word.toLowerCase()].sort().join("");
}
