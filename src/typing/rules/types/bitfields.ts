/** TypingRule.TBitField: each bitfield lies within its bitvector, and names no bit twice. */
import type { Site } from '../../../parser/source.js';
import type { Bitfield, BitRange } from '../../tree.js';
import type { Rules } from '../context.js';
import { constant, valueOf, type MaybeTerm } from '../symbolic/term.js';
import { expectSameWidth } from './expectation.js';
import { bitsOf, type StaticBitfield } from './static-type.js';

type Bitfields = ReadonlyMap<string, Bitfield>;

const spell = (ranges: readonly BitRange[]): string =>
  `[${ranges.map(({ low, width }) => (width === 1 ? low : `${low + width - 1}:${low}`)).join(', ')}]`;

export function checkBitfields(
  rules: Rules,
  term: MaybeTerm,
  fields: Bitfields,
): Map<string, StaticBitfield> {
  const width = valueOf(term);
  const checked = new Map<string, StaticBitfield>();
  for (const { name, site, ranges, type: written } of fields.values()) {
    const outside = ranges.filter(
      (each) => each.low < 0 || (width !== undefined && each.low + each.width > width),
    );
    if (ranges.some((each) => each.width <= 0))
      rules.report(
        'BitfieldSliceToPositions',
        site,
        `a slice of '${name}' has no bits`,
        'write the high bit first',
      );
    else if (outside.length > 0)
      rules.report(
        'CheckPositionsInWidth',
        site,
        `${spell(outside)} lies outside the bitvector's ${width} bits`,
      );
    checkDisjoint(rules, site, ranges);
    const type = rules.type(written);
    const total = ranges.reduce((sum, each) => sum + each.width, 0);
    expectSameWidth(rules, site, bitsOf(constant(BigInt(total))), type);
    checked.set(name, { ranges, type });
  }
  if (width !== undefined) checkAlignment(rules, fields, [{ low: 0, width: Number(width) }], []);
  return checked;
}

/** TypingRule.DisjointSlicesToPositions. */
export function checkDisjoint(rules: Rules, at: Site, ranges: readonly BitRange[]): void {
  const rising = ranges.filter(({ width }) => width > 0).sort((a, b) => a.low - b.low);
  const clash = rising.find(({ low }, i) => i > 0 && low < rising[i - 1].low + rising[i - 1].width);
  if (clash) rules.report('DisjointSlicesToPositions', at, `these slices overlap at bit ${clash.low}`);
}

/** TypingRule.CheckCommonBitfieldsAlign: a nested bitfield that repeats an outer one's name means the same bits. */
function checkAlignment(
  rules: Rules,
  fields: Bitfields,
  parent: BitRange[],
  outer: Map<string, BitRange[]>[],
): void {
  const places = new Map([...fields].map(([name, { ranges }]) => [name, selected(parent, ranges)]));
  for (const { name, site, type } of fields.values()) {
    const place = places.get(name)!;
    const other = outer.map((level) => level.get(name)).find((each) => each && spell(each) !== spell(place));
    if (other) {
      const message = `'${name}' means bits ${spell(place)} here, but ${spell(other)} in the type around it`;
      rules.report('CheckCommonBitfieldsAlign', site, message, 'rename one of them');
    }
    if (type.kind === 'bits' && type.fields && !type.name)
      checkAlignment(rules, type.fields, place, [...outer, places]);
  }
}

/** Where the `ranges` of a field at `parent` lie in the whole bitvector, with neighbours joined. */
function selected(parent: readonly BitRange[], ranges: readonly BitRange[]): BitRange[] {
  const joined: BitRange[] = [];
  for (const range of ranges) {
    let base = parent.reduce((sum, { width }) => sum + width, 0);
    for (const part of parent) {
      base -= part.width;
      const from = Math.max(range.low, base);
      const width = Math.min(range.low + range.width, base + part.width) - from;
      if (width <= 0) continue;
      const low = part.low + from - base;
      joined.push({ low, width: width + (joined.at(-1)?.low === low + width ? joined.pop()!.width : 0) });
    }
  }
  return joined;
}
