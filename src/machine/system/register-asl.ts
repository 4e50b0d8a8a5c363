/** The ASL that declares a system register. Arm's library uses these names, and leaves them to the register release. */
import type { Source } from '../../parser/source.js';
import { namedRanges, possibleFields, possibleLayouts, type Facts } from '../../spec/registers/layouts.js';
import {
  detailsOf,
  widthOf,
  type BitRange,
  type RegisterLayout,
  type RegisterPage,
} from '../../spec/registers/model.js';
import { aslName } from './catalogue.js';

const KEYWORD =
  /^(AND|ARBITRARY|DIV|DIVRM|FALSE|IN|MOD|NOT|OR|TRUE|XOR|EOR|UNKNOWN|UNDEFINED|SEE|UNPREDICTABLE)$/;

interface Placement {
  readonly ranges: readonly BitRange[];
  readonly condition: string | undefined;
}

export function namesOfRegister(page: RegisterPage): string[] {
  return [aslName(page), `${aslName(page)}_Type`];
}

export function registerSource(page: RegisterPage, facts: Facts): Source {
  const { layouts } = detailsOf(page);
  const name = aslName(page);
  const width = layouts.length > 0 ? Math.max(...layouts.map((layout) => layout.width)) : 64;
  const fields = [...placements(layouts, facts)].flatMap(([field, places]) => {
    const slices =
      !KEYWORD.test(field) &&
      places.every(({ ranges }) => ranges.every(([high]) => high < width)) &&
      slicesOf(places);
    return slices ? `    [${slices}] ${field}` : [];
  });
  const isArray = page.count !== undefined;
  const key = `"${page.name.toLowerCase().replace(/<\w>/, '" ++ n ++ "')}"`;
  const text = [
    `type ${name}_Type of bits(${width})${fields.length > 0 ? ` {\n${fields.join(',\n')}\n}` : ''};`,
    '',
    `accessor ${name}(${isArray ? 'n: integer' : ''}) <=> value: ${name}_Type`,
    'begin',
    `    getter return Control{${width}}(${key}); end;`,
    `    setter Control{${width}}(${key}) = value; end;`,
    'end;',
  ].join('\n');
  return { file: `asl/registers/${name}`, text, dialect: 'asl1' };
}

/** Arm's text also reads fields that this processor lacks, so all are declared. Those that it has decide the place. */
function placements(layouts: readonly RegisterLayout[], facts: Facts): Map<string, Placement[]> {
  const gather = (some: readonly RegisterLayout[], all: boolean): Map<string, Placement[]> => {
    const found = new Map<string, Placement[]>();
    for (const layout of some) {
      for (const [name, ranges] of namedRanges(all ? layout.fields : possibleFields(layout, facts)))
        found.set(name, [...(found.get(name) ?? []), { ranges, condition: layout.condition }]);
    }
    return found;
  };
  const possible = possibleLayouts(layouts, facts);
  return new Map([...gather(layouts, true), ...gather(possible, true), ...gather(possible, false)]);
}

/** Undefined for a field that moves in a way that cannot be written, so that a use of it is refused. */
function slicesOf(places: readonly Placement[]): string | undefined {
  const written = places.map(({ ranges }) =>
    ranges.map(([high, low]) => (high === low ? high : `${high}:${low}`)).join(', '),
  );
  if (new Set(written).size === 1) return written[0];
  if (places.length !== 2 || places.some(({ ranges }) => ranges.length > 1)) return undefined;
  const [[first], [second]] = places.map(({ ranges }) => ranges);
  if (first[1] === second[1]) return written[first[0] > second[0] ? 0 : 1];
  const test = /^When (!?ELIsInHost\(EL\d\))$/.exec(places[0].condition ?? '')?.[1];
  const width = widthOf([first]);
  return test && width === widthOf([second])
    ? `(if ${test} then ${first[1]} else ${second[1]}) +: ${width}`
    : undefined;
}
