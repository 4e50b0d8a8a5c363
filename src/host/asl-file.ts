import { detectDialect } from '../parser/dialect.js';
import type { Dialect, Source } from '../parser/source.js';
import { readText } from './files.js';

export function aslSource(file: string, text: string, dialect?: Dialect): Source {
  return {
    file,
    text,
    dialect: dialect ?? detectDialect(text) ?? (/\b(begin|func)\b/.test(text) ? 'asl1' : 'asl0'),
  };
}

export function readAslFile(path: string, limit?: number, dialect?: Dialect): Source {
  return aslSource(path, readText(path, limit), dialect);
}
