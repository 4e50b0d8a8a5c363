/** A made-up instruction, TALLY, in each of the layouts that pages come in. It adds 2 * imm4 to a register. */
import { join } from 'node:path';
import { Oracle } from '../../src/api/oracle.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';

export const DECODE = `integer target = UInt(Rd);
integer step = UInt(imm4);
constant integer rounds = 2;`;

export const OPERATION = `bits(64) total = X[target, 64];
for round = 1 to rounds
    if step != 0 && total<63:60> == '0000' then
        total = total + step;
X[target, 64] = total;`;

export const ASL1 = {
  decode: 'let target : integer = UInt(Rd);\nlet step : integer = UInt(imm4);',
  operation: `var total : bits(64) = X{64}(target);
for round = 1 to 2 do
    total = total + step;
end;
X{64}(target) = total;`,
};

/** tally x3, #5 */
export const OPCODE = 0x0f0000a3;
export const ANSWER = { outcome: 'ok', changed: { x3: '0xb', pc: '0x4' } };
export const STATE = { x3: '0x1' };

const FIXED = '00001111000000000000000';
const BITS = Array.from({ length: 32 }, (_, i) => 31 - i);
export const RANGED = `| 31-9 | 8-5 | 4-0 |\n| - | - | - |\n| ${FIXED} | imm4 | Rd |`;
export const TABBED = `${BITS.join('\t')}\n${[...FIXED].join('\t')}\timm4\t\t\t\tRd\t\t\t\t`;
export const SPACED = `${BITS.join(' ')}\n${[...FIXED].join(' ')} imm4 Rd`;
export const BY_HIGH_BIT = `\`\`\`text\n| 31  8  4 |\n|---------|\n| ${FIXED} imm4 Rd |\n\`\`\``;

export const fenced = (code) => `\`\`\`\n${code}\n\`\`\``;
const escaped = (code) => code.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function markdown({ diagram = RANGED, decode = DECODE, operation = OPERATION } = {}) {
  return [
    '# TALLY',
    'Count up',
    diagram,
    '`TALLY <Xd>, #<imm>`',
    fenced(decode),
    '## Operation',
    fenced(operation),
    '',
  ].join('\n\n');
}

export function plainText({ diagram = SPACED, operation = OPERATION } = {}) {
  const symbols = 'Assembler Symbols\n<Xd> Is the register that is counted in; see "Rd".';
  const after = 'Operational information\nIt takes the same time for any value.\n';
  return [
    'TALLY',
    'Count up by twice the given step.',
    diagram,
    'TALLY <Xd>, #<imm>',
    DECODE,
    symbols,
    'Operation',
    operation,
    after,
  ].join('\n\n');
}

const cells = (texts) => texts.map((text) => `<td>${text}</td>`).join('');
export const HTML_TABLE = `<table><thead><tr>${cells(BITS)}</tr></thead><tbody><tr>${cells([...FIXED])}<td colspan="4">imm4</td><td colspan="5">Rd</td></tr></tbody></table>`;

export function html({ code = (text) => `<pre>\n${text}</pre>`, anchor = '<a id="tally_r"></a>' } = {}) {
  const linked = escaped(OPERATION).replaceAll('X[', '<a href="lib.html#X" title="a > b">X</a>[');
  return `<html><head><title>site</title><script>let x = 1;</script></head><body><h2>TALLY</h2>
<p>Count up.</p>
${HTML_TABLE}
${anchor}<p>TALLY &lt;Xd&gt;, #&lt;imm&gt;</p>
${code(escaped(DECODE))}
<h3>Operation</h3>
${code(linked)}
</body></html>`;
}

export function xml({ name = 'tally_r', operation = OPERATION, prolog = '', brief = 'Count up' } = {}) {
  const digits = [...FIXED].map((digit) => `<c>${digit}</c>`).join('');
  return `<?xml version="1.0"?>${prolog}
<instructionsection id="tally" title="TALLY" type="instruction"><heading>TALLY</heading><desc><brief>${brief}</brief></desc>
<classes><iclass name="Only"><regdiagram><box hibit="31" width="23">${digits}</box>
<box hibit="8" width="4" name="imm4"><c colspan="4"/></box><box hibit="4" width="5" name="Rd"><c colspan="5"/></box></regdiagram>
<encoding name="${name}"><asmtemplate>TALLY</asmtemplate></encoding>
<ps_section><ps><pstext section="Decode">${escaped(DECODE)}</pstext></ps></ps_section></iclass></classes>
<ps_section><ps><pstext section="Execute">${escaped(operation)}</pstext></ps></ps_section></instructionsection>`;
}

export function fileWith(content, name = 'page.txt') {
  return join(folderWith({ [name]: content }), name);
}

export function tally(spec) {
  return new Oracle(spec).run(OPCODE, STATE);
}

export async function runPage(content, options) {
  return tally(await loadSpec(fileWith(content), options));
}

/** Each piece of damage as its line's text and its message. */
export async function damageIn(content, options) {
  const { damage } = await loadSpec(fileWith(content), { ...options, keepDamaged: true });
  const lines = content.split('\n');
  return damage.map(({ message, details }) => [
    lines[details.site.source.origins[0].line - 1].trim(),
    message,
  ]);
}
