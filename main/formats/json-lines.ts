import { LINE_END } from './text.ts';

// `JSON.parse` names no place on Node 18, and none in plain words on any. This walk is only for the messages.

export interface JsonFault {
  line: number;
  /** A sentence without its full stop, which goes on from "In line 3, ". */
  fault: string;
}

type Path = PropertyKey[];
type Expected = 'value' | 'name' | 'colon' | 'next' | 'end';

/** A text in quotes up to the end of its line, a mark, or anything else up to the next mark. */
const TOKEN = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?|[{}[\],:]|[^ \t\r\n"{}[\],:]+/g;

function isJson(token: string): boolean {
  try {
    JSON.parse(token);
    return true;
  } catch {
    return false;
  }
}

function wordFault(token: string): string {
  if (/^(\/[/*]|#)/.test(token)) return 'there is a comment, which JSON does not allow';
  if (/^['‘’“”„]/.test(token)) return 'a text needs straight double quotes';
  if (/^[+-]?[\d.]/.test(token)) return `${token.slice(0, 20)} is no number as JSON writes them, such as 0.5`;
  if (!token.startsWith('"'))
    return `${JSON.stringify(token.slice(0, 20))} lacks its double quotes, or does not belong`;
  return /^".*"$/.test(token) ? 'a text holds a tab or a single backslash' : 'a text lacks its closing quote';
}

/** Calls `visit` with the path and the place of each value, up to the first fault. */
function walk(text: string, visit: (path: Path, at: number) => void): { at: number; fault: string } | null {
  const path: Path = [];
  let expected: Expected = 'value';
  let last = { token: '', at: 0 };
  const closer = (): string => (typeof path.at(-1) === 'number' ? ']' : '}');
  const afterValue = (): Expected => (path.length > 0 ? 'next' : 'end');
  for (const { 0: token, index: at } of text.matchAll(TOKEN)) {
    const isMark = /^[{}[\],:]$/.test(token);
    if (!isMark && !isJson(token)) return { at, fault: wordFault(token) };
    if (expected === 'end') return { at, fault: 'there is more after the last bracket' };
    if (expected === 'colon') {
      if (token !== ':') return { at: last.at, fault: 'a colon is missing after a name' };
      expected = 'value';
    } else if (/^[}\],]$/.test(token) && last.token === ',') {
      return { at: last.at, fault: 'there is one comma too many' };
    } else if (/^[}\]]$/.test(token) && path.length > 0 && last.token !== ':') {
      if (token !== closer()) return { at, fault: `there is a ${token} where a ${closer()} belongs` };
      path.pop();
      expected = afterValue();
    } else if (expected === 'next') {
      if (token !== ',') return { at: last.at, fault: 'a comma or a closing bracket is missing' };
      const key = path[path.length - 1];
      if (typeof key === 'number') path[path.length - 1] = key + 1;
      expected = typeof key === 'number' ? 'value' : 'name';
    } else if (expected === 'name') {
      if (/^\d/.test(token) && last.token === ',') return { at, fault: 'a number has a comma for its decimal point' };
      if (!token.startsWith('"')) return { at, fault: 'a name in double quotes, or a closing }, is missing' };
      path[path.length - 1] = JSON.parse(token);
      expected = 'colon';
    } else {
      if (isMark && !/[{[]/.test(token)) return { at, fault: 'a value is missing' };
      visit(path, at);
      if (isMark) path.push(token === '[' ? 0 : '');
      expected = token === '{' ? 'name' : isMark ? 'value' : afterValue();
    }
    last = { token, at };
  }
  if (expected === 'end') return null;
  return { at: last.at, fault: path.length > 0 ? `the file ends before its closing ${closer()}` : 'there is nothing' };
}

const lineAt = (text: string, at: number): number => text.slice(0, at).split(LINE_END).length;

export function jsonFaultOf(text: string): JsonFault | null {
  const found = walk(text, () => {});
  return found && { line: lineAt(text, found.at), fault: found.fault };
}

/** The line in which a value begins. For one that is missing, that of the nearest that would hold it. */
export function lineOfValue(text: string, wanted: Path): number {
  let found = 0;
  walk(text, (path, at) => {
    if (path.length <= wanted.length && path.every((key, i) => key === wanted[i])) found = at;
  });
  return lineAt(text, found);
}
