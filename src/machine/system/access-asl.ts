/**
 * The text of each MRS, MSR and system instruction as a function, and the functions that lead from an encoding
 * to it. They form a tree, so that an instruction parses little more than its own text.
 */
import type { FunctionDeclaration, Statement, TypedName } from '../../parser/ast.js';
import type { Source } from '../../parser/source.js';
import {
  ACCESS_KINDS,
  detailsOf,
  ENCODING_FIELDS,
  type Access,
  type AccessKind,
  type RegisterPage,
} from '../../spec/registers/model.js';

export interface NamedAccess {
  /** Of its function, such as `MRS_SCTLR_EL1` or `SYS_TLBI_VMALLE1`. */
  readonly name: string;
  readonly access: Access;
  readonly page: RegisterPage;
  text(): Source;
}

const OPERANDS = [...Object.keys(ENCODING_FIELDS), 't', 't2'].join(', ');
const SIGNATURE = `${Object.entries(ENCODING_FIELDS)
  .map(([name, width]) => `${name}: bits(${width})`)
  .join(', ')}, t: integer, t2: integer`;
/** How many leading bits of the encoding each level of the tree tells apart. */
const LEVELS = [5, 9, 13];
const MOST_IN_A_LEAF = 8;

/** Several pages repeat one access. The page that it is named after has the text that runs. */
export function namedAccesses(pages: readonly RegisterPage[]): NamedAccess[] {
  const byName = new Map<string, NamedAccess>();
  const isOwn = ({ access, page }: NamedAccess): boolean => access.name.endsWith(` ${page.name}`);
  for (const page of pages) {
    page.accesses.forEach((access, i) => {
      const words = access.name.startsWith(`${access.kind} `) ? access.name : `${access.kind} ${access.name}`;
      const name = words.replace(/[<>]/g, '').replace(/\W+/g, '_');
      const named = { name, access, page, text: () => detailsOf(page).texts[i] };
      const rival = byName.get(name);
      if (!rival || (isOwn(named) && !isOwn(rival))) byName.set(name, named);
    });
  }
  return [...byName.values()];
}

export function accessFunction(name: string, body: Statement[]): FunctionDeclaration {
  const span = { start: 0, end: 0 };
  const args: TypedName[] = [
    ...Object.entries(ENCODING_FIELDS).map(([name, width]): TypedName => {
      return {
        ...span,
        name,
        type: { ...span, kind: 'bits', width: { ...span, kind: 'integer', digits: `${width}` } },
      };
    }),
    ...['t', 't2'].map((name): TypedName => ({ ...span, name, type: { ...span, kind: 'integer' } })),
  ];
  return { ...span, kind: 'function', role: 'function', name, params: [], args, body };
}

interface Route {
  readonly encoding: string;
  readonly callee: string;
}

/** By name. The root for each kind is called as the kind is, as in `Access_MRS`. */
export function dispatchers(accesses: readonly NamedAccess[]): Map<string, () => Source> {
  const made = new Map<string, () => Source>();
  const node = (kind: AccessKind, prefix: string, routes: Route[]): string => {
    const name = `Access_${kind}${prefix && `_${prefix}`}`;
    const length = LEVELS.find((each) => each > prefix.length);
    const isLeaf = !length || new Set(routes.map(({ callee }) => callee)).size <= MOST_IN_A_LEAF;
    const arms = isLeaf
      ? routes
      : [...groupsOf(routes, prefix, length)].map(([longer, some]) => ({
          encoding: longer.padEnd(16, 'x'),
          callee: node(kind, longer, some),
        }));
    made.set(name, () => dispatcherSource(kind, name, arms));
    return name;
  };
  for (const kind of ACCESS_KINDS) {
    const routes = accesses
      .filter(({ access }) => access.kind === kind)
      .flatMap(({ name, access }) => access.encodings.map((encoding) => ({ encoding, callee: name })));
    node(kind, '', routes);
  }
  return made;
}

function groupsOf(routes: readonly Route[], prefix: string, length: number): Map<string, Route[]> {
  const expand = (bits: string): string[] =>
    bits.includes('x') ? ['0', '1'].flatMap((bit) => expand(bits.replace('x', bit))) : [bits];
  const groups = new Map<string, Route[]>();
  for (const route of routes) {
    for (const bits of expand(route.encoding.slice(prefix.length, length))) {
      const group = groups.get(prefix + bits);
      if (group) group.push(route);
      else groups.set(prefix + bits, [route]);
    }
  }
  return groups;
}

function dispatcherSource(kind: AccessKind, name: string, arms: readonly Route[]): Source {
  // An exact encoding goes before a pattern that covers it, as 'x' sorts after the digits.
  const sorted = [...arms].sort((a, b) => (a.encoding < b.encoding ? -1 : 1));
  const spaced = (bits: string): string => bits.replace(/^(..)(...)(....)(....)/, '$1 $2 $3 $4 ');
  const unallocated = kind === 'MRS' ? 'ReadUnallocatedRegister(op0, op1, CRn, CRm, t);' : 'Undefined();';
  const cases = [
    `    case ${Object.keys(ENCODING_FIELDS).join(' :: ')} of`,
    ...sorted.map(({ encoding, callee }) => `        when '${spaced(encoding)}' => ${callee}(${OPERANDS});`),
    `        otherwise => ${unallocated}`,
    '    end;',
  ];
  const body = arms.length > 0 ? cases : [`    ${unallocated}`];
  const text = [`func ${name}(${SIGNATURE})`, 'begin', ...body, 'end;'].join('\n');
  return { file: `asl/registers/${name}`, text, dialect: 'asl1' };
}
