import { expect, test } from 'vitest';
import { detectDialect } from '../../src/parser/dialect.js';
import { outline } from '../../src/parser/outline.js';
import { text } from '../support/asl.js';

function outlineOf(library) {
  const definitions = outline({ file: 'library.asl', text: library, dialect: detectDialect(library) });
  return definitions.map(({ names, source }) => `${source.dialect}:${source.firstLine} ${names.join(' ')}`);
}

test('ASL0 definitions are found by name without parsing', () => {
  const library = text`
    // Says what follows.
    (bits(N), bit) AArch64.Pair(bits(N) x,
                                integer n)
        return (x, '0');
    enumeration Way {Way_Up,
        Way_Down
    };
    Cell[integer n] = bits(8) value
        return;
    array bits(8) _Cells[0..3];
    constant integer A = 1, B = Max(A, 2);
    boolean Ready() return TRUE;
  `;
  const found = ['1 AArch64_Pair', '5 Way Way_Up Way_Down', '8 Cell', '10 _Cells', '11 A B', '12 Ready'];
  expect(outlineOf(library)).toEqual(found.map((each) => `asl0:${each}`));
});

test('ASL1 definitions too, but not those in comments', () => {
  const library = text`
    readonly impdef func Ready() => boolean
    begin
        var inner = TRUE;
        return inner;
    end;
    /*
    func Gone() begin pass; end;
    */
    var a, b: integer;
    type Way of enumeration { Up, Down };
  `;
  expect(outlineOf(library)).toEqual(['asl1:1 Ready', 'asl1:9 a b', 'asl1:10 Way Up Down']);
});
