"""A model of STNT1B (scalar plus immediate, strided registers), with one bug to find:

    asl diff 'stnt1b*' --model-cmd 'python3 examples/stnt1b.py'
"""
import json
import sys

WRAP = 1 << 64


def is_active(counter, vector_bytes, offset):
    unit = counter & -counter & 0xF
    if unit == 0 or offset % unit != 0:
        return False
    counted_bytes = (counter % (8 * vector_bytes) - unit) // 2
    return (offset < counted_bytes) != bool(counter & 0x8000)


def run(opcode, state):
    def bits(high, low):
        return (opcode >> low) & ((2 << (high - low)) - 1)

    def register(name):
        return int(state.get(name, "0x0"), 16)

    if opcode & 0xFFF0E008 == 0xA1600008:
        count = 2
    elif opcode & 0xFFF0E00C == 0xA1608008:
        count = 4
    else:
        return {"outcome": "unsupported"}
    if not state["sm"]:
        return {"outcome": "trap"}

    vector_bytes = state["svl"] // 8
    counter = register(f"p{8 + bits(12, 10)}") & 0xFFFF
    active = [at for at in range(count * vector_bytes) if is_active(counter, vector_bytes, at)]
    base = register("sp" if bits(9, 5) == 31 else f"x{bits(9, 5)}")
    if bits(9, 5) == 31 and base % 16 != 0 and active:
        return {"outcome": "fault"}

    start = base + ((bits(19, 16) ^ 8) - 8) * vector_bytes
    names = [f"z{(opcode & 0x17) + i * 16 // count}" for i in range(count)]
    data = b"".join(register(name).to_bytes(vector_bytes, "little") for name in names)
    memory = {hex((start + at) % WRAP): f"{data[at]:02x}" for at in active}
    return {"outcome": "ok", "changed": {"pc": hex((register("pc") + 4) % WRAP), "mem": memory}}


for line in sys.stdin:
    case = json.loads(line)
    print(json.dumps({"id": case["id"], **run(int(case["opcode"], 16), case["state"])}), flush=True)
