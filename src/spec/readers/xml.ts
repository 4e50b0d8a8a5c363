/** Arm's XML: instruction pages, alias pages, the shared pseudocode and the indexes. */
import type { XmlElement } from '@rgrove/parse-xml';
import { detectDialect } from '../../parser/dialect.js';
import { outline } from '../../parser/outline.js';
import type { Source } from '../../parser/source.js';
import type { Encoding, Page } from '../model.js';
import type { Reading } from './reading.js';
import { inAArch32 } from './xml-aarch32.js';
import { classDiagram, encodingDiagram } from './xml-diagram.js';
import { children, descendants, prose, XmlFile } from './xml-file.js';
import { xmlNotation } from './xml-notation.js';

export function readXml(name: string, text: string): Reading {
  const file = new XmlFile(name, text);
  const { root } = file;
  if (root.name !== 'instructionsection') {
    return { listed: descendants(root, 'iform').map(({ attributes }) => attributes.iformfile ?? '') };
  }
  const blocks = descendants(root, 'pstext');
  const dialect = detectDialect(blocks.map((block) => block.text).join('\n')) ?? 'asl0';
  const sourcesIn = (parent: XmlElement): Source[] =>
    descendants(parent, 'pstext').map((block) => file.source(block, dialect));
  if (root.attributes.type === 'pseudocode') return { shared: sourcesIn(root).flatMap(outline) };
  return { pages: [readPage(file, sourcesIn)] };
}

function readPage(file: XmlFile, sourcesIn: (parent: XmlElement) => Source[]): Page {
  const { root } = file;
  const sections = children(root, 'ps_section').flatMap((section) => descendants(section, 'ps'));
  const isSharedDecode = (ps: XmlElement): boolean =>
    descendants(ps, 'pstext').some(({ attributes }) => /decode/i.test(attributes.section ?? ''));
  const sharedDecode = sections.filter(isSharedDecode).flatMap(sourcesIn);
  const [aliasTo] = children(root, 'aliasto');
  const page: Page = {
    id: root.attributes.id ?? file.name,
    title: prose(children(root, 'heading')[0]) || (root.attributes.title ?? ''),
    summary: prose(descendants(root, 'brief')[0]),
    file: file.name,
    group:
      descendants(root, 'docvar').find(({ attributes }) => attributes.key === 'instr-class')?.attributes
        .value ?? '',
    encodings: descendants(root, 'iclass').flatMap((iclass) =>
      readClass(file, iclass, [...children(iclass, 'ps_section').flatMap(sourcesIn), ...sharedDecode]).map(
        (encoding) => inAArch32(file, iclass, encoding),
      ),
    ),
    operation: sections.filter((ps) => !isSharedDecode(ps)).flatMap(sourcesIn),
    movprfx: movprfxOf(root),
    aliasOf: aliasTo && { id: aliasTo.attributes.iformid ?? '', title: prose(aliasTo) },
    notation: xmlNotation(root),
  };
  if (page.encodings.length === 0) throw file.error(root, 'this page has no encoding');
  return page;
}

function movprfxOf(root: XmlElement): Page['movprfx'] {
  const says = (flag: string): boolean =>
    descendants(root, flag).some((element) => prose(element) === 'True');
  if (says('takes_pred_movprfx')) return 'any';
  // A page of which only some encodings take one has no flag, and says so in a note.
  const hasNote = children(root, 'operationalnotes').some((notes) => prose(notes).includes('MOVPRFX'));
  return says('takes_movprfx') || hasNote ? 'unpredicated' : 'none';
}

function readClass(file: XmlFile, iclass: XmlElement, decode: Source[]): Encoding[] {
  const [regdiagram] = children(iclass, 'regdiagram');
  if (!regdiagram) throw file.error(iclass, 'this class of encodings has no diagram');
  const diagram = classDiagram(file, regdiagram);
  const oneOfSeveral = Number(iclass.attributes.oneof) > 1;
  return children(iclass, 'encoding').map((encoding) => {
    const labels = [oneOfSeveral ? iclass.attributes.name : '', encoding.attributes.label].filter(Boolean);
    return {
      name: encoding.attributes.name ?? '',
      label: [...new Set(labels)].join(', '),
      syntax: prose(children(encoding, 'asmtemplate')[0]),
      diagram: encodingDiagram(file, diagram, encoding),
      decode,
      preferredWhen: prose(descendants(encoding, 'aliascond')[0]) || undefined,
    };
  });
}
