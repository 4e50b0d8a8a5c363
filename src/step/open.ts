import type { Code } from '../code/code.js';
import { CodeRun } from '../code/run/code-run.js';
import type { Machine } from '../machine/machine.js';
import { Course } from './course/course.js';
import { codeGuest } from './course/guest.js';
import { Subject } from './engine/subject.js';

/** One instruction is a subject, and more are a course. */
export function openLoaded(machine: Machine, code: Code): Subject | Course {
  if (code.lone === undefined) return new Course(codeGuest(new CodeRun(machine, code)));
  return new Subject(machine.spec, machine.options, { target: code.lone }, code.start);
}
