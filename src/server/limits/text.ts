import { Lexer, Source, TokenKind } from "graphql";
import { limitExceeded, type Limits } from "./limits";

/**
 * Throws unless the text is safe to parse: the parser recurses, so nesting is measured before it
 * runs. A character that the lexer rejects is left for the parser to report.
 */
export function assertTextWithinLimits(query: string, limits: Limits): void {
  if (query.length > limits.queryLength) throw limitExceeded("queryLength", limits);
  const lexer = new Lexer(new Source(query));
  let tokens = 0;
  let selectionDepth = 0;
  let valueDepth = 0;
  let parentheses = 0;
  for (let kind = advance(lexer); kind !== TokenKind.EOF; kind = advance(lexer)) {
    if (++tokens > limits.tokens) throw limitExceeded("tokens", limits);
    if (kind === TokenKind.PAREN_L) parentheses++;
    else if (kind === TokenKind.PAREN_R) parentheses--;
    else if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) {
      if (parentheses > 0) valueDepth++;
      else selectionDepth++;
      if (valueDepth > limits.variableDepth) throw limitExceeded("variableDepth", limits);
      // Half of these may be inline fragments; the exact depth is measured after parsing.
      if (selectionDepth > 2 * limits.depth) throw limitExceeded("depth", limits);
    } else if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) {
      if (parentheses > 0) valueDepth--;
      else selectionDepth--;
    }
  }
}

function advance(lexer: Lexer): TokenKind {
  try {
    return lexer.advance().kind;
  } catch {
    return TokenKind.EOF;
  }
}
