/** Controls, formatting and direction marks, private use, lone surrogates, blanks that are not spaces, and U+FFFD. */
const HIDDEN =
  /[\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2000-\u200A\u202F\u205F\u2800\uFFFC\uFFFD\u{1D159}]/gu;

/** Scripts whose spelling needs the zero-width joiner or non-joiner, as Persian and Sinhala do. */
const JOINING = ["Arab", "Syrc", "Deva", "Beng", "Guru", "Gujr", "Orya", "Taml", "Telu", "Knda", "Mlym", "Sinh"]
  .map((script) => `\\p{scx=${script}}`)
  .join("");

/** Where a hidden character changes what is drawn: inside an emoji, or as one joiner within a word of such a script. */
const VISIBLE_USE = new RegExp(
  [
    "\\p{RGI_Emoji}",
    `(?<=[[${JOINING}]&&[\\p{L}\\p{M}]])[\\u200C\\u200D](?=[[${JOINING}]&&[\\p{L}\\p{M}]])`,
    "(?<=[\\p{sc=Mong}&&\\p{L}])[\\u180B-\\u180F\\u202F]",
  ].join("|"),
  "gv",
);

function hiddenIn(text: string): RegExpExecArray[] {
  const masked = text.replace(VISIBLE_USE, (use) => "x".repeat(use.length));
  return [...masked.matchAll(HIDDEN)];
}

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** The invisible or direction-changing characters in `text`, as "U+202E". */
export function findHidden(text: string): string[] {
  return [...new Set(hiddenIn(text).map((match) => codeOf(match[0])))];
}

/** `text` with those characters spelled out, so that it cannot drive a terminal or reorder a page. */
export function printable(text: string): string {
  let result = "";
  let from = 0;
  for (const match of hiddenIn(text)) {
    result += `${text.slice(from, match.index)}<${codeOf(match[0])}>`;
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}

/** Trimmed and composed, with no-break spaces as plain ones: the form that a name goes on chain in. */
export function tidy(text: string): string {
  return text
    .replaceAll("\u00A0", " ")
    .replace(/^[ \t\r\n\u3000]+|(?<![ \t\r\n\u3000])[ \t\r\n\u3000]+$/g, "")
    .normalize("NFC");
}
