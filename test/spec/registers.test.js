import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/host/package-path.js';
import { dispatchers, namedAccesses } from '../../src/machine/system/access-asl.js';
import { Catalogue } from '../../src/machine/system/catalogue.js';
import { fieldValue, processorFacts, withField } from '../../src/machine/system/facts.js';
import { registerSource } from '../../src/machine/system/register-asl.js';
import { decodeRegister } from '../../src/machine/system/syndrome.js';
import { Controls } from '../../src/runtime/controls.js';
import { holds } from '../../src/spec/registers/layouts.js';
import { detailsOf } from '../../src/spec/registers/model.js';
import { readRegisterPages } from '../../src/spec/registers/read.js';

const XML = readFileSync(packagePath('test', 'fuzz', 'fixtures', 'register.xml'), 'utf8');
const [page] = readRegisterPages('lamp.xml', XML);

function catalogueWith(...features) {
  const facts = processorFacts((label) => features.includes(label.slice('FEAT_'.length)));
  return new Catalogue([page], { facts, highestLevel: 1, startingLevel: 1, valueOf() {}, unknownField() {} });
}

describe('a page of the register release', () => {
  test('gives an encoding for each element of an array, and the text with its place and dialect', () => {
    expect(page.accesses[0]).toEqual({
      kind: 'MRS',
      name: 'MRS LAMP<m>_EL1',
      encodings: ['1100000111100111', '1100000111101111', '1100000111110111'],
    });
    expect(detailsOf(page).texts).toMatchObject([{ dialect: 'asl1', firstLine: 35 }, { dialect: 'asl1' }]);
  });

  test('names the elements that it has, and no others', () => {
    const names = ['lamp0_el1', 'lamp2_el1', 'lamp3_el1', 'lamp_el1', 'lamp01_el1'];
    expect(names.filter((name) => catalogueWith().find(name))).toEqual(['lamp0_el1', 'lamp2_el1']);
  });

  test.each([
    [[], 0x1006n, 0x1000n],
    [['SVE', 'EL2'], 0x2n, 0n],
  ])('with %j resets to the right value, and keeps its reserved bits', (features, initial, cleared) => {
    const controls = new Controls(catalogueWith(...features));
    expect(controls.get('lamp1_el1')).toBe(initial);
    controls.set('lamp1_el1', 0n);
    expect(controls.get('lamp1_el1')).toBe(cleared);
    controls.set('lamp1_el1', 2n ** 64n - 1n);
    expect(controls.get('lamp1_el1')).toBe(0x10_1fffn);
  });

  test('declares pieces as one field, an array of fields one by one, and a field that moves', () => {
    const { text } = registerSource(page, catalogueWith().traits.facts);
    for (const field of [
      '[3, 1:0] MODE',
      '[11:8] Hue1',
      '[7:4] Hue0',
      '[(if ELIsInHost(EL2) then 20 else 2) +: 1] ON',
    ])
      expect(text).toContain(field);
  });

  test('decodes a value', () => {
    const fields = decodeRegister(
      page,
      0xa5dn,
      catalogueWith().factsOf(() => 0n),
    );
    expect(fields.map(({ name, value, meaning }) => `${name}=${value}${meaning ?? ''}`).join(' ')).toBe(
      'Hue1=10 Hue0=5 MODE[2]=1 ON=1Lit. MODE[1:0]=1',
    );
  });

  test('leads each encoding to its text', () => {
    const { text } = dispatchers(namedAccesses([page])).get('Access_MRS')();
    expect(text).toContain("when '11 000 0011 1110 111' => MRS_LAMPm_EL1(");
  });

  test.each([
    ['<field_msb>20<', '<field_msb>9999<', '<field_msb> must be a number up to 255'],
    ['<field_msb>20<', '<field_msb>2<', 'below its lowest'],
    ['v="0b0011"', 'v="0b011"', 'CRn must have 4 bits'],
    ['0-2<', '0-99999<', 'a range within'],
  ])('refuses %s as %s', (right, wrong, message) =>
    expect(() => readRegisterPages('lamp.xml', XML.replace(right, wrong))).toThrow(message),
  );
});

describe('a condition', () => {
  const facts = (text) => ({ T: true, F: false })[text];

  test.each([
    ['When T, F, or F', true],
    ['When T, F, and T', false],
    ['F and F or T', true],
    ['T and (F, or ?, or F)', undefined],
    ['F and ?', false],
    ['(T || F) && !(F)', true],
  ])('%s is %s', (text, truth) => expect(holds(text, facts)).toBe(truth));

  test('means what the tree that it was written from does', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.boolean().map((truth) => ({ text: truth ? 'T' : 'F', truth })),
        tie('tree').map(({ text, truth }) => ({ text: `!(${text})`, truth: !truth })),
        fc.tuple(fc.boolean(), fc.array(tie('tree'), { minLength: 2, maxLength: 4 })).map(([all, items]) => ({
          text: `(${items
            .slice(0, -1)
            .map(({ text }) => text)
            .join(', ')}${items.length > 2 ? ',' : ''} ${all ? 'and' : 'or'} ${items.at(-1).text})`,
          truth: items[all ? 'every' : 'some'](({ truth }) => truth),
        })),
      ),
    }));
    fc.assert(
      fc.property(tree, ({ text, truth }) => holds(text, facts) === truth),
      { seed: 1 },
    );
  });
});

test('a field in pieces reads back what was put in it, and leaves the other bits', () => {
  const pieces = [
    [40, 33],
    [7, 4],
  ];
  const kept = ~((0xffn << 33n) | 0xf0n);
  const check = (whole, field) => {
    const changed = withField(whole, pieces, field);
    return fieldValue(changed, pieces) === field && (changed & kept) === (whole & kept);
  };
  fc.assert(fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 0xfffn), check), { seed: 1 });
});
