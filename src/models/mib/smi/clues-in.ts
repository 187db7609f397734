import type { Clues } from './definitions.js';

const ABSENT_ROW = /\b(?:does|do|need|may|might) ?n[o']t (?:\w+ )?exist|\bnon-?existent\b/i;
const REFUSAL = /inconsistentValue|\berror\b|\breject|\bfail|\bmust\b|\bnot allowed\b/i;

/** Whether a sentence tells what happens without the row, and none says that it is refused. */
function allowsDangling(description: string): boolean {
  const sentences = description.replace(/\s+/g, ' ').split('. ');
  const aboutAbsence = sentences.filter((sentence) => ABSENT_ROW.test(sentence));
  return aboutAbsence.length > 0 && !aboutAbsence.some((sentence) => REFUSAL.test(sentence));
}

/** Reads the two things that the SMI leaves to a DESCRIPTION and the row rules need. */
export function cluesIn(description: string, typeName: string): Clues {
  if (typeName.includes('Pointer')) return allowsDangling(description) ? { mayDangle: true } : {};
  if (!typeName.includes('Addr')) return {};
  const typeNames = description.split(/\W+/).filter((word) => /^[a-z].*Type$/.test(word));
  return typeNames.length > 0 ? { typeNames: [...new Set(typeNames)] } : {};
}
