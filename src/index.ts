import { carryPackageFiles } from './host/package-files.js';

carryPackageFiles(typeof CARRIED_FILES === 'undefined' ? undefined : CARRIED_FILES);

export type { CaseJson, Definition, Result, RunResult } from './cases/cases.js';
export { check } from './check/public.js';
export type { CheckResult, CheckSettings, Fault } from './check/result.js';
export type { Outcome } from './machine/execution.js';
export type { Limits } from './machine/limits.js';
export type { MachineOptions } from './machine/machine.js';
export { Emulator, type EmulateOptions, type Emulation } from './api/emulate.js';
export { Oracle, type Runnable, type RunOptions } from './api/oracle.js';
export type { Changes, StateInput, StateJson } from './cases/state-json.js';
export type { CodeResult } from './code/run/json.js';
export { AslError, type ErrorKind } from './parser/diagnostic.js';
export { loadSpec, type LoadOptions } from './spec/load.js';
export type { SpecFile } from './spec/spec-files.js';
export type { Spec } from './spec/spec.js';
export * from './diff/public.js';
export * from './step/public.js';
