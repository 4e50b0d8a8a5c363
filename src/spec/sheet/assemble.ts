/** Sorts blocks into pages, classes and sections. No code is dropped: what fits nowhere is kept as a stray. */
import type { Block, Closure, Drawing, Line } from '../readers/blocks.js';
import {
  isFurniture,
  isSentence,
  isTemplate,
  isTitle,
  labelsAside,
  looksLikeCode,
  sectionHeadedBy,
} from '../readers/wording.js';
import type { Section } from '../readers/wording.js';
import { textOfLines, type EncodingClass, type Sheet, type Variant } from './sheet.js';

const VARIANT_PARTS = ['label', 'condition', 'name', 'syntax'] as const;
const LABEL_AND_CONDITION = /^([^()]{0,80}?) ?\((!?\(*\w+(?:<[\d:]+>)? ?(?:[=!]=|IN) .*)\)$/;
/** In one section. Arm's longest has about 200, and inspection is not linear. */
const MOST_LINES = 3000;
const TOUCHES_MACHINE = /\b(Check\w*\(|CurrentVL\b|([XZPV]|SP|Mem)[[{(])/;

function trimmed(lines: readonly Line[]): Line[] {
  const filled = lines.map(({ text }) => text.trim() !== '');
  return lines.slice(Math.max(0, filled.indexOf(true)), filled.lastIndexOf(true) + 1);
}

/** In the XML's words. */
function preferenceIn(text: string): string | undefined {
  const [, how, when] = /is (always |never )?the preferred disassembly(?: when (.*?))? ?\.$/.exec(text) ?? [];
  return how ? (how === 'always ' ? 'Unconditionally' : 'Never') : when;
}

function declaredAtTop(lines: readonly Line[]): string[] {
  return [...textOfLines(lines).matchAll(/^(?:constant )?(?:integer|boolean|let|var) (\w+)/gm)].map(
    ([, name]) => name,
  );
}

/** With no heading to say where the Operation begins, it is at the first block that touches the machine. */
function splitOffOperation(sheet: Sheet): void {
  const code = sheet.sharedDecode.length > 0 ? sheet.sharedDecode : (sheet.classes.at(-1)?.decode ?? []);
  const touching = code.findIndex(({ text }) => TOUCHES_MACHINE.test(text.replace(/\/\/.*/, '')));
  const before = touching < 0 ? code : code.slice(0, touching + 1);
  const start = Math.max(0, before.map(({ afterBreak }) => afterBreak).lastIndexOf(true));
  if (start > 0 || sheet.classes.length === 1) sheet.operation = code.splice(start);
}

class Assembler {
  readonly sheet: Sheet;
  private section: Section | undefined;
  private lastLabel = '';
  private previousText = '';
  private headedOperation = false;
  private repeatsOperation = false;
  private explaining = false;
  /** The last heading or label since the Operation's code began, until more code follows it. */
  private interruption: (Block & { kind: 'text' }) | undefined;

  constructor(file: string) {
    this.sheet = {
      file,
      title: '',
      classes: [],
      sharedDecode: [],
      operation: [],
      strays: [],
      remarks: [],
      closures: [],
    };
  }

  /** A file may hold several pages, each under its title. */
  endsBefore(block: Block, following: readonly Block[]): boolean {
    if (block.kind !== 'text' || !isTitle(block.text) || this.sheet.title.startsWith(block.text))
      return false;
    const next = following.find(({ kind }) => kind === 'drawing' || kind === 'code');
    return (
      this.headedOperation && next?.kind === 'drawing' && (block.heading === true || block.text.length > 1)
    );
  }

  add(block: Block): void {
    if (block.kind === 'drawing') this.addDrawing(block.drawing);
    else if (block.kind === 'code') this.addCode(trimmed(block.lines), block.closure);
    else if (block.kind === 'text') this.addText(block);
    else if (this.inPreamble() && !/^(iclass|sa)_|^(execute|postdecode)$/.test(block.name))
      this.describe({ name: block.name });
  }

  finish(): Sheet {
    const { sheet } = this;
    if (!this.headedOperation) splitOffOperation(sheet);
    if (sheet.classes.length === 0 && sheet.operation.length > 0) this.newClass();
    for (const each of sheet.classes) if (each.variants.length === 0) each.variants.push({});
    return sheet;
  }

  private newClass(label = this.lastLabel): EncodingClass {
    const added = { label, variants: [], decode: [] };
    this.sheet.classes.push(added);
    this.section = undefined;
    this.lastLabel = '';
    return added;
  }

  /** The class that has yet to reach its decode. */
  private openClass(): EncodingClass {
    const last = this.sheet.classes.at(-1);
    return last?.decode.length === 0 ? last : this.newClass();
  }

  private inPreamble(): boolean {
    return this.section === undefined && this.sheet.classes.at(-1)?.decode.length === 0;
  }

  private addDrawing(drawing: Drawing): void {
    const open = this.openClass();
    (open.drawing ? this.newClass() : open).drawing = drawing;
    this.section = undefined;
  }

  /** The parts of a variant come in a fixed order, so one that comes again begins the next variant. */
  private describe(parts: Variant): void {
    const { variants } = this.openClass();
    const later = VARIANT_PARTS.slice(VARIANT_PARTS.findIndex((part) => part in parts));
    const last = variants.at(-1);
    if (last && later.every((part) => last[part] === undefined)) Object.assign(last, parts);
    else if (!('syntax' in parts)) variants.push(parts);
    else if (!last) variants.push(parts);
  }

  private addCode(lines: Line[], closure: Closure | undefined): void {
    const { sheet, section } = this;
    if (lines.length === 0) return;
    if (section === 'operation' && this.interruption) {
      const { text, line } = this.interruption;
      const isAside = labelsAside(text);
      sheet.remarks.push({
        line,
        text: `the code under '${text.slice(0, 60)}' ${isAside ? 'is left out' : 'runs as part of the Operation'}`,
      });
      if (isAside) return;
      this.interruption = undefined;
    }
    if (section === 'other' || (section === 'operation' && this.repeatsOperation)) {
      const isRepeat = textOfLines(lines) === textOfLines(sheet.operation);
      if (!isRepeat && lines.some(({ text }) => looksLikeCode(text))) sheet.strays.push(lines[0]);
      return;
    }
    let target = section === 'operation' ? sheet.operation : sheet.sharedDecode;
    if (section !== 'operation' && section !== 'shared') {
      const declared = new Set(declaredAtTop(sheet.classes.at(-1)?.decode ?? []));
      const isAnother = declaredAtTop(lines).some((name) => declared.has(name));
      target = ((isAnother ? undefined : sheet.classes.at(-1)) ?? this.newClass()).decode;
    }
    if (target.length + lines.length > MOST_LINES) throw new RangeError('too long');
    sheet.closures.push(closure);
    lines.forEach((line, i) =>
      target.push(i === 0 && target.length > 0 ? { ...line, afterBreak: true } : line),
    );
  }

  private addText(block: Block & { kind: 'text' }): void {
    const { text, line, heading } = block;
    const section = sectionHeadedBy(text);
    const followsCode = this.section === 'operation' && this.sheet.operation.length > 0;
    const isRunningHead = isFurniture(text) || text === this.sheet.title;
    if (section) this.interruption = undefined;
    else if (followsCode && !isRunningHead && (heading || labelsAside(text))) this.interruption = block;
    if (section) this.explaining = /symbols|operands/i.test(text);
    else if (this.explaining && this.section === 'other' && (/^\d+$/.test(text) || !isFurniture(text)))
      (this.sheet.symbols ??= []).push(text);
    if (section) this.beginSection(section, text);
    else if (!isFurniture(text) && !this.readProperty(text, line))
      this.readProse(text, line, heading === true);
    this.previousText = text;
  }

  private beginSection(section: Section, heading: string): void {
    const { sheet } = this;
    if (section === 'decode' && !/continued/i.test(heading)) {
      const { variants } = this.openClass();
      const name = /\(A64\.(?:\w+\.)*(\w+)\)$/.exec(heading)?.[1];
      if (name) (variants[0] ??= {}).name ??= name;
    }
    if (section === 'operation') {
      this.repeatsOperation = sheet.operation.length > 0 && this.section !== 'operation';
      this.headedOperation = true;
    }
    if (section !== 'shared' || sheet.sharedDecode.length === 0 || this.section === 'shared')
      this.section = section;
    else this.section = 'other';
  }

  /** Lines of the form `Key: value`. */
  private readProperty(text: string, line: number): boolean {
    const { sheet } = this;
    const [, key, value] = /^(Title|Summary|Variant|Condition|Assembly|Encoding): (.+)$/.exec(text) ?? [];
    if (key === 'Title') {
      sheet.title = value.split(/ -- | \| /)[0];
      sheet.id = /XML ID: (\w+)$/.exec(value)?.[1];
      sheet.group = /Class: (\w+)/.exec(value)?.[1];
    } else if (key === 'Summary') sheet.summary = value;
    else if (key === 'Variant') {
      const [, label, name, part] = /^(.*?)(?: \((\w+_\w*)\)(?: \((.*)\))?)?$/.exec(value)!;
      this.newClass(label).variants.push({ label: part, name });
    } else if (key === 'Condition' && this.inPreamble())
      (this.openClass().variants[0] ??= {}).condition ??= { text: value, line };
    else if (key === 'Assembly' && this.inPreamble()) this.describe({ syntax: value });
    else if (key === 'Encoding' && /^\w+$/.test(value)) this.describe({ name: value });
    return key !== undefined;
  }

  private readProse(text: string, line: number, heading: boolean): void {
    const { sheet } = this;
    const words = text.replace(/ ?\((FEAT|Armv\d).*/, '');
    const [, label, condition] = LABEL_AND_CONDITION.exec(words) ?? [];
    const applies = /^Applies when (.*?)\.?$/.exec(text)?.[1].replace(/^\((.*)\)$/, '$1');
    const preferred = preferenceIn(text);
    sheet.aliasOf ??=
      /^This (?:instruction )?is an? (?:alias|pseudo-instruction) of (?:the )?(.+?)(?: instruction)? ?\.(?: |$)/.exec(
        text,
      )?.[1];
    sheet.aliasOf ??= /\(Alias of (\w+)\.xml\)/.exec(text)?.[1].toUpperCase();
    if (sheet.classes.length === 0 && this.section === undefined) {
      if (sheet.title === '' && isTitle(text)) return void (sheet.title = text);
      if (sheet.title !== '' && !heading && /^[A-Z]/.test(text)) sheet.summary ??= text.split(/(?<=\.) /)[0];
    }
    if (this.inPreamble()) {
      const variant = sheet.classes.at(-1)!.variants.at(-1);
      const headed = /^Encoding for the (.+) variant$/.exec(words)?.[1];
      if (headed) return this.describe({ label: headed });
      // Since 2024 a variant's name comes between its heading and its condition.
      if (applies && variant && !variant.condition && variant.syntax === undefined)
        return void (variant.condition = { text: applies, line });
      if (applies) return this.describe({ condition: { text: applies, line } });
      if (condition) return this.describe({ label, condition: { text: condition, line } });
      if (variant && preferred) return void (variant.preferredWhen = preferred);
      if (variant && this.previousText.endsWith('equivalent to')) variant.equivalent = text;
      if (isTemplate(text) && !this.previousText.includes('equivalent to'))
        return this.describe({ syntax: text });
    }

    if (words !== '' && (heading || (words.length < 50 && !isSentence(words) && !/[:.]/.test(words))))
      this.lastLabel = words;
  }
}

export function assemble(file: string, blocks: readonly Block[]): Sheet[] {
  const assemblers = [new Assembler(file)];
  blocks.forEach((block, i) => {
    if (block.kind === 'text' && assemblers.at(-1)!.endsBefore(block, blocks.slice(i + 1, i + 60)))
      assemblers.push(new Assembler(file));
    assemblers.at(-1)!.add(block);
  });
  return assemblers.map((assembler) => assembler.finish()).filter(({ classes }) => classes.length > 0);
}
