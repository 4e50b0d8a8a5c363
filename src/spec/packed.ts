/**
 * What a `--spec` holds, as one text for the cache. A release is 10 MB of JSON, and a run needs little of it. So the long
 * strings follow the JSON as they are, and come back as slices, which cost nothing until they are read.
 */
import { asciiJson } from '../host/bytes.js';
import type { Source } from '../parser/source.js';
import type { Diagram, Field } from './model.js';
import type { Contents } from './read-bundles.js';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

interface Index {
  readonly contents: Contents;
  /** The start and the end of each string that was taken out, in the order of `replaceParts`. */
  readonly spans: number[];
  /** Thousands of diagrams share a few hundred lists of fields. `lists[uses[i]]` is that of the i-th diagram. */
  readonly lists: (readonly Field[])[];
  readonly uses: number[];
}

function replaceParts(
  { bundles }: Contents,
  text: (old: string) => string,
  fields: (old: readonly Field[]) => readonly Field[],
): void {
  const inSource = (source: Writable<Source>): void => {
    source.file = text(source.file);
    source.text = text(source.text);
  };
  for (const { pages, shared, registers = [] } of bundles) {
    for (const page of pages as Writable<(typeof pages)[number]>[]) {
      page.summary = text(page.summary);
      if (page.notation !== undefined) page.notation = text(page.notation);
      page.operation.forEach(inSource);
      for (const { decode, diagram } of page.encodings) {
        decode.forEach(inSource);
        if (diagram) (diagram as Writable<Diagram>).fields = fields(diagram.fields);
      }
    }
    for (const { source } of shared) inSource(source);
    for (const page of registers as Writable<(typeof registers)[number]>[]) page.details = text(page.details);
  }
}

/** A copy of each object that `replaceParts` changes. */
function copyOf(contents: Contents): Contents {
  const copies = (sources: readonly Source[]): Source[] => sources.map((source) => ({ ...source }));
  const bundles = contents.bundles.map((bundle) => ({
    ...bundle,
    pages: bundle.pages.map((page) => ({
      ...page,
      operation: copies(page.operation),
      encodings: page.encodings.map((encoding) => ({
        ...encoding,
        decode: copies(encoding.decode),
        diagram: encoding.diagram && { ...encoding.diagram },
      })),
    })),
    shared: bundle.shared.map((definition) => ({ ...definition, source: { ...definition.source } })),
    registers: bundle.registers?.map((page) => ({ ...page })),
  }));
  return { ...contents, bundles };
}

/** The result is ASCII. */
export function pack(original: Contents): string {
  const index: Index = { contents: copyOf(original), spans: [], lists: [], uses: [] };
  const starts = new Map<string, number>();
  const listNumbers = new Map<string, number>();
  let length = 0;
  replaceParts(
    index.contents,
    (text) => {
      if (/[^\0-\x7f]/.test(text)) return text;
      if (!starts.has(text)) starts.set(text, (length += text.length) - text.length);
      index.spans.push(starts.get(text)!, starts.get(text)! + text.length);
      return '';
    },
    (fields) => {
      const key = JSON.stringify(fields);
      if (!listNumbers.has(key)) listNumbers.set(key, index.lists.push(fields) - 1);
      index.uses.push(listNumbers.get(key)!);
      return [];
    },
  );
  return `${asciiJson(index)}\n${[...starts.keys()].join('')}`;
}

export function unpack(packed: string): Contents {
  const base = packed.indexOf('\n') + 1;
  const { contents, spans, lists, uses }: Index = JSON.parse(packed.slice(0, base));
  let [span, use] = [0, 0];
  replaceParts(
    contents,
    (kept) => kept || packed.slice(base + spans[span++], base + spans[span++]),
    () => lists[uses[use++]],
  );
  return contents;
}
