// The rules of input/formats/text/records.ts as Java regular expressions. `*+` and `++` never backtrack.

export interface RecordPatterns {
  delimiter: string;
  /** Captures the next field, with its quotes, in a record to which a last delimiter has been added. */
  nextField: string;
  /** Matches text that ends inside a quoted field. */
  endsInQuotes: string;
  /** Matches a record with a quote that has taken in later lines, and does not close where a field ends. */
  runawayQuote: string;
  /** Matches a record of nothing but white space and delimiters. */
  blank: string;
}

export function recordPatterns(delimiterCharacter: string): RecordPatterns {
  const hexCode = delimiterCharacter.charCodeAt(0).toString(16).padStart(2, '0');
  const delimiter = `\\x${hexCode}`;

  // Spaces and tabs may come before the quote, unless they are the delimiter.
  const openingQuote = `[ \\t&&[^${delimiter}]]*+"`;
  const quotedText = '(?:[^"]++|"")*+';
  const field = `(?:${openingQuote}${quotedText}"|(?!${openingQuote}))[^${delimiter}]*+`;

  const spansLines = '(?=(?:[^"\\n]++|"")*+\\n)';
  const closesImproperly = `${quotedText}(?!" *(?:${delimiter}|\\z))`;
  const spansTab = '(?:[^"\\t]++|"")*+\\t';
  // The embedded engine takes a quote that spans lines and tabs for an ordinary character. Here the file is refused.
  const runsAway = delimiterCharacter === '\t' ? `${closesImproperly}|${spansTab}` : closesImproperly;

  return {
    delimiter,
    nextField: `\\G(${field})${delimiter}`,
    endsInQuotes: `^(?:${field}${delimiter})*+${openingQuote}${quotedText}\\z`,
    runawayQuote: `^(?:${field}${delimiter})*?${openingQuote}${spansLines}(?:${runsAway})`,
    blank: `^[\\x00-\\x20${delimiter}]*\\z`,
  };
}
