/** A made-up instruction set in ASL0, laid out as Arm's XML releases are. Each opcode begins with its page's byte. */
import { folderWith } from './cli.js';

export const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
export const block = (section, text) =>
  `<ps_section><ps><pstext section="${section}">${escaped(text)}</pstext></ps></ps_section>`;

/** From boxes such as `0101`, `(0)`, `Rd:5`, `op:2!=11` and `Rd:5=11111`. */
export function diagram(layout) {
  let hibit = 31;
  const boxes = layout.split(' ').map((box) => {
    const [, name, width, operator, digits = box] = /^(\w+):(\d+)(?:(!?=)(\d+))?$/.exec(box) ?? [];
    const bits = digits.match(/\(.\)|./g);
    const size = Number(width ?? bits.length);
    const cells =
      name && operator !== '='
        ? `<c colspan="${size}">${operator ? `!= ${digits}` : ''}</c>`
        : bits.map((bit) => `<c>${bit}</c>`).join('');
    return `<box hibit="${(hibit -= size) + size}" width="${size}"${name ? ` name="${name}"` : ''}>${cells}</box>`;
  });
  return `<regdiagram form="${31 - hibit}">${boxes.join('')}</regdiagram>`;
}

export function page(
  id,
  layout,
  { decode = '', sharedDecode, operation = '', encodings = { [`${id}_only`]: '' }, alias },
) {
  const forms = Object.entries(encodings).map(
    ([name, bitdiffs]) =>
      `<encoding name="${name}" bitdiffs="${escaped(bitdiffs)}"><asmtemplate>${id} operands</asmtemplate>` +
      `${alias ? `<equivalent_to><aliascond>${escaped(alias.when)}</aliascond></equivalent_to>` : ''}</encoding>`,
  );
  return [
    `<instructionsection id="${id}" title="${id}" type="${alias ? 'alias' : 'instruction'}"><heading>${id}</heading>`,
    alias ? `<aliasto iformid="${alias.of}">${alias.of}</aliasto>` : '',
    `<classes><iclass name="only">${diagram(layout)}${forms.join('')}`,
    `${alias ? '' : block('Decode', decode)}</iclass></classes>`,
    sharedDecode ? block('Postdecode', sharedDecode) : '',
    alias ? '' : block('Execute', operation),
    '</instructionsection>',
  ].join('\n');
}

export const SHARED = `// Blend()
bits(N) Blend(bits(N) a, bits(N) b)
    if UsingAArch32() then return OldBlend(a, b);
    return (a EOR b) + Bias;

constant integer Bias = 1;

// The platform stands in for this, so that nothing below is reached.
CheckSPAlignment()
    if SCTLR_EL1.SA0 == '1' then WalkTables();

WalkTables()
    Forget(TTBCR, LevelOfWalk());
`;

export const sharedFile = (text) =>
  `<instructionsection id="shared" type="pseudocode">${block('Functions', text)}</instructionsection>`;

const REGISTERS = 'integer d = UInt(Rd);\ninteger n = UInt(Rn);';
const zeros = (count) => '0'.repeat(count);

const PAGES = {
  MIX: page('MIX', `00000001 sf:1 op:2!=11 (0) ${zeros(10)} Rn:5 Rd:5`, {
    encodings: { MIX_32: 'sf == 0', MIX_64: 'sf == 1' },
    decode: "if op == '10' then UNDEFINED;\ninteger size = 32 << UInt(sf);",
    sharedDecode: REGISTERS,
    operation: 'X[d, size] = Blend(X[d, size], X[n, size]);',
  }),
  ONE: page('ONE', `00000001 sf:1 op:2!=11 (0) ${zeros(10)} Rn:5 Rd:5`, {
    alias: { of: 'MIX', when: 'Rn == Rd' },
  }),
  SPARE: page('SPARE', `00000010 ${zeros(20)} code:4`, { operation: 'X[0, 64] = ZeroExtend(code, 64);' }),
  REST: page('REST', `00000010 ${zeros(20)} 0000`, { operation: '// Nothing.' }),
  NARROW: page('NARROW', `00000010 ${zeros(20)} 11 code:2`, {
    decode: `if code == '11' then SEE "SPARE";`,
    operation: 'X[1, 64] = Ones(64);',
  }),
  DOWN: page('DOWN', `00000011 ${zeros(11)} offset:8 Rd:5`, {
    decode: 'integer d = UInt(Rd);',
    operation:
      'X[d, 64] = X[d, 64] - 1;\nif !IsZero(X[d, 64]) then\n    BranchTo(PC[] + 4 * SInt(offset), BranchType_DIR, TRUE);',
  }),
  PUT: page('PUT', `00000100 ${zeros(14)} Rn:5 Rd:5`, {
    decode: `${REGISTERS}
boolean blur = FALSE;
if n == d then
    case ConstrainUnpredictable(Unpredictable_WBOVERLAPST) of
        when Constraint_NONE blur = FALSE;
        when Constraint_UNKNOWN blur = TRUE;
        when Constraint_UNDEF UNDEFINED;
        when Constraint_NOP EndOfInstruction();`,
    operation: `if n == 31 then CheckSPAlignment();
AccessDescriptor access = CreateAccDescGPR(MemOp_STORE, FALSE, FALSE, TRUE);
Mem[if n == 31 then SP[] else X[n, 64], 2, access] = if blur then bits(16) UNKNOWN else X[d, 16];`,
  }),
  FLOW: page('FLOW', `00000101 ${zeros(23)} za:1`, {
    decode: 'if !HaveSME2() then UNDEFINED;',
    operation: "if za == '1' then CheckStreamingSVEAndZAEnabled(); else CheckStreamingSVEEnabled();",
  }),
  LANE: page('LANE', `00000110 ${zeros(23)} full:1`, {
    operation: "if full == '1' then CheckNonStreamingSVEEnabled(); else CheckSVEEnabled();",
  }),
  PEEK: page('PEEK', `00000111 ${zeros(24)}`, { operation: 'X[0, 64] = CNTVCT_EL0;' }),
};

/** The files of the release, with `changes` laid over them. */
export function releaseFiles(changes = {}) {
  const pages = Object.entries(PAGES).map(([id, xml]) => [`${id.toLowerCase()}.xml`, xml]);
  const index = `<alphaindex>${pages.map(([name]) => `<iform iformfile="${name}"/>`).join('')}</alphaindex>`;
  const indexes = ['index', 'fpsimdindex', 'sveindex', 'mortlachindex'].map((name) => [`${name}.xml`, index]);
  return {
    ...Object.fromEntries([...pages, ...indexes]),
    'shared_pseudocode.xml': sharedFile(SHARED),
    ...changes,
  };
}

/** A folder that lasts as long as the test. */
export const smallRelease = (changes) => folderWith(releaseFiles(changes));
