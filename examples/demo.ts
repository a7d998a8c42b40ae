// Runs the README's examples, each with its correct subject and its faulty one.
import type { Example } from './example';
import { recentErrors } from './recent-errors';
import { rewrite } from './rewrite';
import { typeahead } from './typeahead';

async function show<Subject>(example: Example<Subject>, rightOne: string, faultyOne: string): Promise<void> {
  const right = await example.check(example.right);
  console.log(`${rightOne}:\n\n${right.report}\n`);
  const faulty = await example.check(example.faulty);
  console.log(`${faultyOne}, which is meant to fail:\n\n${faulty.report}\n`);
  if (!right.passed || faulty.counterexample === undefined) process.exitCode = 1;
}

async function main(): Promise<void> {
  await show(typeahead, 'A search box with switchMap', 'One with mergeMap');
  await show(recentErrors, 'A window of three batches', 'One of two');
  await show(rewrite, 'debounceTime rewritten with debounce', 'Rewritten with auditTime');
}

void main();
