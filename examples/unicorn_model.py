"""Unicorn as a model. On Debian, with python3-unicorn:

    asl diff --spec RELEASE --model-cmd '/usr/bin/python3 examples/unicorn_model.py'
"""
import json
import sys

from unicorn import UC_ARCH_ARM64, UC_HOOK_INTR, UC_MODE_ARM, Uc, UcError
from unicorn import arm64_const as arm

START, SIZE = 0x10000000, 0x10000
CODE, CODE_SIZE = START + SIZE, 0x11000
# Unicorn's "max" processor also has SVE, tags and keys, but its API cannot reach their state.
DECLARATION = {
    "features": "AES PMULL SHA1 SHA256 SHA512 SHA3 SM3 SM4 CRC32 LSE LOR RDM FP16 FHM FCMA DotProd JSCVT"
    " LRCPC LRCPC2 FlagM FlagM2 FRINTTS SB".split(),
    "vectorLengths": [128],
    "memory": {"start": START, "size": SIZE},
    "checkStackAlignment": False,
    "ignore": ["undefined"],
    "casesAhead": 64,
}
REGISTERS = {
    **{f"x{n}": getattr(arm, f"UC_ARM64_REG_X{n}") for n in range(31)},
    **{f"z{n}": getattr(arm, f"UC_ARM64_REG_Q{n}") for n in range(32)},
    **{name: getattr(arm, f"UC_ARM64_REG_{name.upper()}") for name in ("sp", "pc", "nzcv", "fpcr", "fpsr")},
}
# By their top 20 bits: hints and barriers.
UNPRIVILEGED = (0xD5032, 0xD5033)
FLAG_MOVES = (0xD500401F, 0xD500403F, 0xD500405F)
SHIFTS = {"nzcv": 28}
# By QEMU's numbers for exceptions: UDEF, SWI, DATA_ABORT and BKPT.
EXCEPTIONS = {1: "undefined", 2: "trap", 4: "fault", 7: "trap"}

raised = []
cpu = Uc(UC_ARCH_ARM64, UC_MODE_ARM)
cpu.ctl_set_cpu_model(arm.UC_CPU_ARM64_MAX)
cpu.mem_map(START, SIZE)
cpu.mem_map(CODE, CODE_SIZE)
cpu.reg_write(arm.UC_ARM64_REG_CPACR_EL1, 3 << 20)
cpu.hook_add(UC_HOOK_INTR, lambda _, number, __: (raised.append(number), cpu.emu_stop()))
blank = cpu.context_save()


def run(opcode, state):
    if opcode >> 22 == 0x354 and opcode >> 12 not in UNPRIVILEGED and opcode not in FLAG_MOVES:
        return {"outcome": "unsupported", "message": "Unicorn runs at EL1, where system instructions differ"}
    before = {name: int(state.get(name, "0x0"), 16) for name in REGISTERS}
    memory = bytearray(SIZE)
    for address, text in state.get("mem", {}).items():
        offset = int(address, 16) - START
        memory[offset : offset + len(text) // 2] = bytes.fromhex(text)
    pc = before["pc"]
    cpu.context_restore(blank)
    for name, value in before.items():
        if value or name == "nzcv":
            cpu.reg_write(REGISTERS[name], value << SHIFTS.get(name, 0))
    cpu.mem_write(START, bytes(memory))
    cpu.mem_write(pc, opcode.to_bytes(4, "little"))
    cpu.ctl_remove_cache(pc, pc + 4)

    raised.clear()
    try:
        cpu.emu_start(pc, pc + 4, count=1)
    except UcError as error:
        # A branch has done its work even if nothing can be fetched from its target.
        if cpu.reg_read(REGISTERS["pc"]) == pc:
            return {"outcome": "fault", "message": str(error)}
    finally:
        cpu.mem_write(pc, bytes(4))
    if raised and raised[0] in EXCEPTIONS:
        return {"outcome": EXCEPTIONS[raised[0]]}

    after = {name: cpu.reg_read(number) >> SHIFTS.get(name, 0) for name, number in REGISTERS.items()}
    changed = {name: hex(value) for name, value in after.items() if value != before[name]}
    now = cpu.mem_read(START, SIZE)
    blocks = [] if now == memory else range(0, SIZE, 256)
    differing = (at for at in blocks if now[at : at + 256] != memory[at : at + 256])
    changed["mem"] = {hex(START + at): now[at : at + 256].hex() for at in differing}
    return {"outcome": "ok", "changed": changed}


print(json.dumps({"declare": DECLARATION}), flush=True)
for line in sys.stdin:
    case = json.loads(line)
    print(json.dumps(run(int(case["opcode"], 16), case["state"])), flush=True)
