import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { type Problem, fieldName, unreadable } from "./problems.js";

const MAX_DEPTH = 8;

/**
 * JSON, with comments and trailing commas allowed. Adds to `problems` what `JSON.parse` would lose in silence: a field
 * given twice, and a number's last digits.
 */
export function parseJson(text: string, problems: Problem[]): unknown {
  if (text.trim() === "") throw unreadable('It is empty. The least it needs is {"name": "…", "symbol": "…"}.');
  requireShallow(text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) throw unreadable(describe(text, errors[0]));

  const read = (node: Node, path: PropertyKey[]): unknown => {
    const children = node.children ?? [];
    if (node.type === "array") return children.map((child, i) => read(child, [...path, i]));
    if (node.type === "object") {
      const fields = new Map<string, unknown>();
      for (const [key, value] of children.map((property) => property.children as [Node, Node])) {
        const here = [...path, key.value];
        if (fields.has(key.value)) problems.push({ field: fieldName(here), message: "Given twice. Keep one." });
        fields.set(key.value, read(value, here));
      }
      return Object.fromEntries(fields);
    }
    const written = text.slice(node.offset, node.offset + node.length);
    if (node.type === "number" && digitsOf(written) !== digitsOf(String(node.value))) {
      problems.push({ field: fieldName(path), message: `${written} loses digits as a JSON number. Put it in quotes.` });
    }
    return node.value;
  };
  return read(tree, []);
}

function digitsOf(number: string): string {
  return number.replace(/e.*|\D/gi, "").replace(/^0+|(?<!0)0+$/g, "");
}

/** The parser recurses, so nesting is measured first, by a pass that stops at the limit. */
function requireShallow(text: string): void {
  let depth = 0;
  const enter = (): void => {
    if (++depth > MAX_DEPTH) throw unreadable(`It nests more than ${MAX_DEPTH} levels deep.`);
  };
  const leave = (): void => void depth--;
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave });
}

function describe(text: string, error: ParseError | undefined): string {
  const offset = error?.offset ?? 0;
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  const found = text.slice(offset, offset + 1);
  let cause = error ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&") : "value expected";
  if (/['‘’“”]/.test(found)) cause = 'JSON needs straight double quotes (")';
  else if (found > "\u007F") cause = `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")} is not JSON`;
  else cause = cause.toLowerCase();
  return `It is not valid JSON at ${place}: ${cause}.`;
}
