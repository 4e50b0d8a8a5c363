// Dynarmic as a model. On Debian, with libdynarmic-dev:
//
//     c++ -std=c++20 -O2 examples/dynarmic_model.cpp -ldynarmic -o dynarmic_model
//     asl diff --spec RELEASE --model-cmd ./dynarmic_model
#include "asl_model.h"
#include <dynarmic/interface/A64/a64.h>
#include <dynarmic/interface/exclusive_monitor.h>

using namespace Dynarmic::A64;

// Dynarmic has no ID registers. It has some instructions from each version up to this, and leaves the rest to an
// interpreter. It is meant for programs that run correctly, and so checks no alignment.
static const char DECLARATIONS[] =
  R"("arch":"armv8.5-a+crypto+fp16","vectorLengths":[128],"checkStackAlignment":false,"ignore":["alignment"])";
static const uint32_t NOP = 0xd503201f;
static const uint64_t START = 0x10000000;
static uint8_t memory[0x10000];

struct Guest : UserCallbacks {
  asl_case *now;
  uint64_t pc;
  asl_outcome outcome;

  void stop(asl_outcome how, const char *why) { outcome = how, now->message = why; }

  template <class T> uint8_t *place(VAddr address) {
    static uint8_t nowhere[sizeof(T)];
    if (address - START <= sizeof memory - sizeof(T)) return memory + (address - START);
    stop(ASL_FAULT, "an access outside the memory");
    return nowhere;
  }
  template <class T> T load(VAddr address) {
    T value;
    memcpy(&value, place<T>(address), sizeof value);
    return value;
  }
  template <class T> void store(VAddr address, T value) { memcpy(place<T>(address), &value, sizeof value); }

  std::optional<uint32_t> MemoryReadCode(VAddr address) override { return address == pc ? now->opcode : NOP; }
#define ACCESSES(bits, T) \
  T MemoryRead##bits(VAddr address) override { return load<T>(address); } \
  void MemoryWrite##bits(VAddr address, T value) override { store(address, value); }
  ACCESSES(8, uint8_t) ACCESSES(16, uint16_t) ACCESSES(32, uint32_t) ACCESSES(64, uint64_t) ACCESSES(128, Vector)

  void InterpreterFallback(VAddr, size_t) override { stop(ASL_UNSUPPORTED, "Dynarmic leaves it to an interpreter"); }
  void CallSVC(uint32_t) override { stop(ASL_TRAP, "SVC"); }
  void ExceptionRaised(VAddr, Exception exception) override {
    if (exception <= Exception::UnpredictableInstruction) stop(ASL_UNDEFINED, nullptr);
    else if (exception == Exception::Breakpoint) stop(ASL_TRAP, "BRK");
    else if (exception == Exception::NoExecuteFault) stop(ASL_FAULT, "the fetch failed");
    // The others are hints, such as WFI, that are done once the host has been told.
  }
  void AddTicks(uint64_t) override {}
  uint64_t GetTicksRemaining() override { return 1; }
  uint64_t GetCNTPCT() override { return 0; }
};

static asl_outcome run(asl_case *c) {
  static Guest guest;
  static Dynarmic::ExclusiveMonitor monitor(1);
  static Jit jit(UserConfig{.callbacks = &guest, .global_monitor = &monitor});
  asl_state &state = c->state;
  if (c->opcode >> 22 == 0x354 && c->opcode >> 19 & 3) {
    c->message = "system registers and cache maintenance belong to the program that embeds Dynarmic";
    return ASL_UNSUPPORTED;
  }
  guest.now = c, guest.pc = state.pc, guest.outcome = ASL_OK;
  jit.InvalidateCacheRange(state.pc, 4);
  jit.ClearExclusiveState();
  for (int n = 0; n < 31; n++) jit.SetRegister(n, state.x[n]);
  for (int n = 0; n < 32; n++) {
    Vector value;
    memcpy(&value, state.z[n], sizeof value);
    jit.SetVector(n, value);
  }
  jit.SetSP(state.sp), jit.SetPC(state.pc), jit.SetPstate(state.nzcv << 28);
  jit.SetFpcr(state.fpcr), jit.SetFpsr(state.fpsr);

  jit.Step();

  for (int n = 0; n < 31; n++) state.x[n] = jit.GetRegister(n);
  for (int n = 0; n < 32; n++) memcpy(state.z[n], jit.GetVector(n).data(), sizeof(Vector));
  state.sp = jit.GetSP(), state.pc = jit.GetPC(), state.nzcv = jit.GetPstate() >> 28;
  state.fpcr = jit.GetFpcr(), state.fpsr = jit.GetFpsr();
  return guest.outcome;
}

int main() { return asl_serve(run, DECLARATIONS, memory, START, sizeof memory); }
