/** Which functions may share a name, and which `implementation` replaces which `impdef`. */
import { withoutComments } from '../../../parser/dialect.js';
import { siteOf, textOf, type Span } from '../../../parser/source.js';
import type { Callable } from '../../tree.js';
import { describeType } from '../../types.js';
import { ruleError, type Definitions } from '../context.js';
import { isStandard } from '../origin.js';

/** TypingRule.TypeClash: widths, constraints and the names of integers and bitvectors do not tell two apart. */
function clashKey({ args }: Callable): string {
  return args
    .map(({ type }) => (type.kind === 'tuple' ? type.items.map(describeType) : describeType(type)))
    .join(';');
}

/** `own` are the functions of one name in the text that is checked. */
export function checkOverloads(definitions: Definitions, own: readonly Callable[]): void {
  const { library } = definitions;
  const { name, entry } = own[0];
  const others = library.layers
    .filter((layer) => layer !== entry.layer && layer.has(name))
    .flatMap((layer) => layer.find(name))
    .filter(({ declaration }) => declaration.kind === 'function');
  const isImplementation = ({ declaration }: Callable): boolean => declaration.override === 'implementation';
  const standard = others.filter(isStandard).map((each) => library.callable(each));
  checkClashes(
    definitions,
    standard,
    own.filter((each) => !isImplementation(each) && each.declaration.body),
  );
  if (own.some(isImplementation))
    checkOverrides(definitions, own.filter(isImplementation), [
      ...own,
      ...others.map((each) => library.callable(each)),
    ]);
}

/** TypingRule.AddNewFunc. */
function checkClashes(
  definitions: Definitions,
  standard: readonly Callable[],
  own: readonly Callable[],
): void {
  const earlier = new Map(standard.map((each) => [clashKey(each), [each]]));
  const first = [...standard, ...own].find(({ declaration }) => declaration.role !== 'setter');
  for (const callable of own) {
    const { name, site, declaration } = callable;
    const { role, qualifier } = declaration;
    const key = clashKey(callable);
    const alike = earlier.get(key) ?? [];
    const rival = alike.find(
      ({ declaration: other }) => other.role === role || [other.role, role].includes('function'),
    );
    if (!rival) earlier.set(key, [...alike, callable]);
    const where = (other: Callable): string => (isStandard(other.entry) ? ' in the standard library' : '');
    if (rival) {
      const advice = 'overloads must differ in the number or the kinds of their arguments';
      definitions.report(
        ruleError('AddNewFunc', site, `'${name}' is already defined${where(rival)}`, advice),
      );
    } else if (first && role !== 'setter' && first.declaration.qualifier !== qualifier) {
      const message = `another '${name}'${where(first)} is ${first.declaration.qualifier ?? 'unqualified'}, and this one is ${qualifier ?? 'unqualified'}`;
      definitions.report(
        ruleError('AddNewFunc', site, message, 'all functions of one name take the same qualifier'),
      );
    }
  }
}

function signatureText({ site, declaration }: Callable): string {
  const { role, qualifier, params = [], args, result } = declaration;
  const spell = (span: Span): string => withoutComments(textOf(siteOf(site.source, span))).replace(/\s/g, '');
  return [role, qualifier, params.map(spell), args.map(spell), result && spell(result)].join(';');
}

/** TypingRule.CheckImplementationsUnique and ProcessOverrides. */
function checkOverrides(
  definitions: Definitions,
  implementations: readonly Callable[],
  all: readonly Callable[],
): void {
  const open = new Set(all.filter(({ declaration }) => declaration.override === 'impdef').map(signatureText));
  const taken = new Set<string>();
  for (const callable of implementations) {
    const { name, site } = callable;
    const text = signatureText(callable);
    if (taken.has(text))
      definitions.report(ruleError('CheckImplementationsUnique', site, `'${name}' is already implemented`));
    else if (!open.has(text)) {
      const advice =
        'the qualifier, the parameters, the arguments with their names, and the result must all be the same';
      definitions.report(
        ruleError('ProcessOverrides', site, `no 'impdef' ${name} has this signature`, advice),
      );
    }
    taken.add(text);
  }
}
