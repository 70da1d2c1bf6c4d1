import { createHash } from "node:crypto";

/** Choices that follow from a label alone, whatever was drawn for other labels before. */
export class Dice {
  private state: number;

  constructor(readonly label: string) {
    this.state = createHash("sha256").update(label).digest().readUInt32LE() || 1;
  }

  below(limit: number) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % limit;
  }

  chance(percent: number) {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  times<T>(least: number, most: number, make: (index: number) => T) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}
