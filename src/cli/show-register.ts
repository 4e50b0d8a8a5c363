/** `asl show` of a system register, one of its fields, a value of it, or a system instruction. */
import { parseInteger } from '../cases/setting-values.js';
import { fieldLines } from '../cases/syndrome-display.js';
import { findSystemRegister } from '../cases/system-state.js';
import { hex } from '../host/bytes.js';
import type { Machine } from '../machine/machine.js';
import { namedAccesses, type NamedAccess } from '../machine/system/access-asl.js';
import { aslName } from '../machine/system/catalogue.js';
import { fieldFacts, processorFacts } from '../machine/system/facts.js';
import { decodeRegister, layoutOf } from '../machine/system/syndrome.js';
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { State } from '../runtime/state.js';
import { maskOf, possibleFields, type Facts } from '../spec/registers/layouts.js';
import {
  detailsOf,
  type Access,
  type RegisterField,
  type RegisterLayout,
  type RegisterPage,
} from '../spec/registers/model.js';
import { colors, note, print, printJson } from './output.js';

type PrintSource = (heading: string, source: Source) => void;

export interface Showing {
  readonly machine: Machine;
  readonly state: State;
  readonly json: boolean;
}

const KINDS_BY_RANK = ['register', 'pstate', 'instruction', 'aarch32', 'external'];

/** Such as `S3_0_C1_C0_0`, which any assembler takes. */
function genericName(encoding: string): string {
  const parts = /^(..)(...)(....)(....)(...)$/.exec(encoding)!.slice(1);
  const [op0, op1, crn, crm, op2] = parts.map((bits) =>
    bits.includes('x') ? `<${bits}>` : parseInt(bits, 2),
  );
  return `S${op0}_${op1}_C${crn}_C${crm}_${op2}`;
}

function findPage(pages: readonly RegisterPage[], given: string): RegisterPage | undefined {
  const name = given.toUpperCase().replace(/\s+/g, ' ');
  const isNamed = (page: RegisterPage): boolean =>
    [aslName(page), ...page.name.split(', ')].some((each) => each.toUpperCase() === name) ||
    page.name.toUpperCase() === name.replace(/\d+(?=(_EL\d)?$)(?<!EL\d)/, '<N>');
  const reaches = ({ name: access, encodings }: Access): boolean =>
    access.toUpperCase().endsWith(` ${name}`) || encodings.some((each) => genericName(each) === name);
  const ranked = KINDS_BY_RANK.flatMap((kind) => pages.filter((page) => page.kind === kind));
  return (
    ranked.find(isNamed) ??
    (/_EL\d\d$|^S\d_/.test(name)
      ? namedAccesses(pages).find(({ access }) => reaches(access))?.page
      : undefined)
  );
}

function bitsOf({ ranges }: RegisterField): string {
  return ranges.map(([high, low]) => (high === low ? high : `${high}:${low}`)).join(',');
}

function resetsOf({ resets = [] }: RegisterField): string[] {
  return resets.flatMap(({ condition, bits }) =>
    bits ? `resets to '${bits}'${condition ? ` when ${condition}` : ''}` : [],
  );
}

function printLayout({ width, condition, fields }: RegisterLayout, only: string | undefined): void {
  const shown = fields.filter(
    ({ name }) => name && (only === undefined || name.toLowerCase().split('[')[0] === only),
  );
  if (shown.length === 0) return;
  print(`\n${width} bits${condition ? `, ${condition.replace(/^When/, 'when')}` : ''}`, colors.bold);
  const [bitsWidth, nameWidth] = [shown.map(bitsOf), shown.map(({ name }) => name!)].map((texts) =>
    Math.max(...texts.map(({ length }) => length)),
  );
  const indent = ' '.repeat(bitsWidth + nameWidth + 6);
  for (const field of shown) {
    print(
      `  ${bitsOf(field).padStart(bitsWidth)}  ${field.name!.padEnd(nameWidth)}  ${field.summary ?? ''}`.trimEnd(),
    );
    const remarks = [
      ...(field.condition ? [field.condition.replace(/^[WO]/, (first) => first.toLowerCase())] : []),
      ...resetsOf(field),
    ];
    if (remarks.length > 0) print(`${indent}${remarks.join('; ')}`, colors.dim);
    if (only !== undefined)
      for (const { bits, meaning } of field.values ?? []) print(`${indent}'${bits}'  ${meaning}`);
  }
}

/** The set bits that the layout has no field for, apart from those that are reserved as ones. */
function strayBits(layout: RegisterLayout, value: bigint, facts: Facts): bigint {
  const meant = possibleFields(layout, facts).filter(
    ({ name, reserved = '' }) => name || /^(RES1|RAO)/.test(reserved),
  );
  return value & ~maskOf(meant.flatMap(({ ranges }) => ranges));
}

function showValue({ machine, state, json }: Showing, page: RegisterPage, value: bigint): void {
  const width = Math.max(0, ...detailsOf(page).layouts.map((layout) => layout.width));
  if (value < 0n || value >> BigInt(width) !== 0n)
    throw new AslError('input', `${page.name} has ${width} bits`);
  // Where the layout hangs on another register, that one is as the state has it, or zero if this machine lacks it.
  const facts = fieldFacts(processorFacts(machine.hasFeature), (register, field) =>
    register === undefined || register === page.name
      ? undefined
      : (findSystemRegister(`${register}.${field}`, state)?.get(state) ?? 0n),
  );
  const layout = layoutOf(page, value, facts);
  const stray = layout ? strayBits(layout, value, facts) : 0n;
  if (detailsOf(page).layouts.some(({ condition }) => condition?.includes('ELIsInHost')))
    note(
      `${page.name} has one layout with hcr_el2.E2H=0 and another with 1; --machine system and --set choose it`,
    );
  if (stray !== 0n) note(`the bits ${hex(stray)} are set, and are reserved in this layout`);
  const fields = decodeRegister(page, value, facts);
  if (json)
    return printJson({
      register: page.name,
      fields: fields.map((field) => ({ ...field, value: hex(field.value) })),
    });
  print(`${page.name} = ${hex(value)}`, colors.bold);
  for (const line of fieldLines(fields)) print(`  ${line}`);
}

function hasField({ fields }: RegisterLayout, wanted: string): boolean {
  return fields.some(({ name }) => name?.split('[')[0].toLowerCase() === wanted.toLowerCase());
}

/** Those that a field has of its own, as ESR's ISS does, with their bits counted as the register's. */
function innerLayouts(layouts: readonly RegisterLayout[], wanted: string): RegisterLayout[] {
  return layouts.flatMap(({ width, fields }) =>
    fields.flatMap(({ name, ranges, layouts: own = [] }) => {
      const base = ranges.at(-1)![1];
      const raised = (field: RegisterField): RegisterField => ({
        ...field,
        ranges: field.ranges.map(([high, low]) => [high + base, low + base]),
      });
      return own
        .filter((each) => hasField(each, wanted))
        .map((each) => ({ width, condition: `in one form of ${name}`, fields: each.fields.map(raised) }));
    }),
  );
}

function accessesOf(pages: readonly RegisterPage[], page: RegisterPage): NamedAccess[] {
  return namedAccesses(pages).filter((each) => page.accesses.some(({ name }) => name === each.access.name));
}

/** Gives false if the text names nothing of the register release. */
export function showRegister(showing: Showing, text: string, printSource: PrintSource): boolean {
  const { machine, json } = showing;
  const pages = machine.spec.registers;
  const [, name, field, value] = /^([^.=]+?)(?:\.(\w+)|\s*=\s*(.+))?$/.exec(text.trim()) ?? [];
  const page = name === undefined ? undefined : findPage(pages, name);
  if (!page) return false;
  if (value !== undefined) return (showValue(showing, page, parseInteger(value.toLowerCase())), true);
  const { title, purpose, condition, layouts: all } = detailsOf(page);
  const layouts =
    field === undefined || all.some((each) => hasField(each, field)) ? all : innerLayouts(all, field);
  if (field !== undefined && layouts.length === 0)
    throw new AslError('input', `${page.name} has no field '${field}'`, {
      advice: `'asl show ${name}' lists them`,
    });
  const accesses = field === undefined ? accessesOf(pages, page) : [];
  if (json) {
    const texts = accesses.map(({ access, text: source }) => ({ ...access, text: source().text }));
    printJson({ register: page.name, title, purpose, condition, layouts, accesses: texts });
    return true;
  }
  print(`${page.name}: ${title}`, colors.bold);
  if (field === undefined)
    for (const line of [purpose, condition && `It exists ${condition}.`]) if (line) print(line);
  for (const layout of layouts) printLayout(layout, field?.toLowerCase());
  for (const { access, text: source } of accesses)
    printSource(`${access.name}, ${genericName(access.encodings[0])}`, source());
  return true;
}
