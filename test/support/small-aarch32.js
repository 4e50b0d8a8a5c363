/** A few instructions of A32 and T32 at their real opcodes, in simplified ASL0 of the project's own, with a library. */
import { folderWith } from './cli.js';
import { block, diagram, escaped, sharedFile } from './small-release.js';

function constraints(cases = {}) {
  const entries = Object.entries(cases).map(
    ([when, types]) =>
      `<cu_case><cu_cause><pstext>${escaped(when)}</pstext></cu_cause>` +
      `${types.map((type) => (/^[A-Z]+$/.test(type) ? `<cu_type constraint="Constraint_${type}"/>` : `<cu_type><cu_type_text>${type}</cu_type_text></cu_type>`)).join('')}</cu_case>`,
  );
  return `<constrained_unpredictables>${entries.join('')}</constrained_unpredictables>`;
}

/** `classes` maps a name such as `T1` to its layout, its decode and its CONSTRAINED UNPREDICTABLE cases. */
function page(id, classes, steps, { conditional = true } = {}) {
  const lines = ['EncodingSpecificOperations();', ...steps];
  const operation = conditional ? ['if ConditionPassed() then', ...lines].join('\n    ') : lines.join('\n');
  const iclasses = Object.entries(classes).map(
    ([name, [layout, decode, cases]]) =>
      `<iclass name="${name}" isa="${name[0]}32">${diagram(layout)}` +
      `<encoding name="${id}_${name}"><asmtemplate>${id} operands</asmtemplate></encoding>` +
      `${block('Decode', decode)}${constraints(cases)}</iclass>`,
  );
  return (
    `<instructionsection id="${id}" type="instruction"><heading>${id}</heading>` +
    `<classes>${iclasses.join('')}</classes>${block('Execute', operation)}</instructionsection>`
  );
}

const LIBRARY = `enumeration BranchType {BranchType_DIR, BranchType_INDIR};
enumeration AccType {AccType_NORMAL, AccType_ATOMIC, AccType_ORDERED, AccType_VEC};

bits(32) R[integer n]
    if n < 15 then return Rmode[n, PSTATE.M];
    return _PC<31:0> + (if PSTATE.T == '1' then 4 else 8);

R[integer n] = bits(32) word
    Rmode[n, PSTATE.M] = word;

// Of the conditions, only EQ, NE and AL are told apart.
boolean ConditionPassed()
    bits(4) test = AArch32.CurrentCond();
    return test<3:1> != '000' || PSTATE.Z != test<0>;

boolean InITBlock()
    return !IsZero(PSTATE.IT<3:0>);

AArch32.ITAdvance()
    bits(8) now = PSTATE.IT;
    PSTATE.IT = if IsZero(now<2:0>) then Zeros(8) else now<7:5>:now<3:0>:'0';

Interwork(bits(32) target)
    PSTATE.T = target<0>;
    BranchTo(target<31:1>:'0', BranchType_INDIR);

bits(N) BigEndianReverse(bits(N) given)
    bits(N) turned;
    for k = 0 to N DIV 8 - 1
        turned<8 * k +: 8> = given<N - 8 - 8 * k +: 8>;
    return turned;
`;

const COND = 'cond:4!=1111';
const numbers = (...names) => names.map((name) => `integer ${name} = UInt(R${name});`).join('\n');
const MOVES = (opcode) => ({
  A1: [`${COND} 1110 opc1:3 ${opcode} CRn:4 Rt:4 1111 opc2:3 1 CRm:4`, numbers('t')],
});

const PAGES = [
  page(
    'ADD',
    {
      A1: [
        `${COND} 0010100 S:1 Rn:4 Rd:4 0000 imm:8`,
        `${numbers('d', 'n')}\nboolean flags = S == '1';\nif d == 15 then UNPREDICTABLE;`,
      ],
      T1: ['0001110 imm:3 Rn:3 Rd:3', `${numbers('d', 'n')}\nboolean flags = !InITBlock();`],
      T2: ['00110 Rd:3 imm:8', `${numbers('d')}\ninteger n = d;\nboolean flags = !InITBlock();`],
      T3: ['11110001000 S:1 Rn:4 0000 Rd:4 imm:8', `${numbers('d', 'n')}\nboolean flags = S == '1';`],
    },
    ['R[d] = R[n] + UInt(imm);', "if flags then PSTATE.Z = if IsZero(R[d]) then '1' else '0';"],
  ),
  page(
    'LDR',
    {
      A1: [
        `${COND} 0101 10 W:1 1 Rn:4 Rt:4 imm:12`,
        `${numbers('t', 'n')}\nboolean back = W == '1';\nif t == 15 then SEE "JUMP";\nif back && (n == t || n == 15) then UNPREDICTABLE;`,
        {
          'back && n == t': ['UNDEF', 'It loads nonsense.'],
          'back && n == 15': ['NOP'],
          'the moon is full': ['NONE'],
        },
      ],
    },
    [
      'bits(32) at = R[n] + UInt(imm);',
      'R[t] = Mem_with_type[at, 4, AccType_NORMAL];',
      'if back then R[n] = at;',
    ],
  ),
  page(
    'JUMP',
    {
      A1: [
        `${COND} 0101 op:4 Rn:4 Rt:4 imm:12`,
        `if op != '1001' || Rt != '1111' then UNDEFINED;\n${numbers('n')}`,
      ],
    },
    ['Interwork(Mem_with_type[R[n] + UInt(imm), 4, AccType_ATOMIC]);'],
  ),
  page(
    'BX',
    {
      A1: [`${COND} 00010010 (1)(1)(1)(1)(1)(1)(1)(1)(1)(1)(1)(1) 0001 Rm:4`, numbers('m')],
      T1: ['010001110 Rm:4 (0)(0)(0)', numbers('m')],
    },
    ['Interwork(R[m]);'],
  ),
  page('B', { T1: ['1101 cond:4 imm:8', `if cond<3:1> == '111' then SEE "SVC";`] }, [
    'BranchTo(R[15] + 2 * SInt(imm), BranchType_DIR);',
  ]),
  page('SVC', { A1: [`${COND} 1111 imm:24`, ''], T1: ['11011111 imm:8', ''] }, [
    'AArch32.CallSupervisor(UInt(imm)<15:0>);',
  ]),
  page(
    'IT',
    { T1: ['10111111 first:4 mask:4!=0000', 'if InITBlock() then UNPREDICTABLE;'] },
    ['PSTATE.IT = first:mask;', 'ShouldAdvanceIT = FALSE;'],
    { conditional: false },
  ),
  page('SETEND', { A1: ['1111000100000001000000 E:1 000000000', ''] }, ['PSTATE.E = E;'], {
    conditional: false,
  }),
  page('MRC', MOVES('1'), ['R[t] = AArch32.SysRegRead(15, ThisInstr());']),
  page('MCR', MOVES('0'), ['AArch32.SysRegWrite(15, ThisInstr(), R[t]);']),
  page('VMSR', { A1: [`${COND} 111011100001 Rt:4 101000010000`, numbers('t')] }, ['FPSCR = R[t];']),
  page(
    'VSWP',
    { A1: ['111100111011 0010 Rd:4 00000000 Rm:4', numbers('d', 'm')] },
    ['CheckAdvSIMDEnabled();', 'D[d] = Din[m];', 'D[m] = Din[d];'],
    { conditional: false },
  ),
];

export function aarch32Files() {
  const pages = PAGES.map((xml) => [`${/id="(\w+)"/.exec(xml)[1].toLowerCase()}.xml`, xml]);
  const index = `<alphaindex>${pages.map(([name]) => `<iform iformfile="${name}"/>`).join('')}</alphaindex>`;
  return {
    ...Object.fromEntries(pages),
    'index.xml': index,
    'fpsimdindex.xml': index,
    'shared_pseudocode.xml': sharedFile(LIBRARY),
  };
}

/** The folder of the release. */
export const smallAArch32 = () => folderWith(aarch32Files());
