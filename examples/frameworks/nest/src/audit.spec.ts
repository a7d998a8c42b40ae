import { Test } from '@nestjs/testing';
import * as fc from 'fast-check';
import { always, eventually, everyRecord, explore, fakeService, named, streamGen, type LetterOf } from 'rxjs-ltl';
import { expect, test } from 'vitest';
import { AuditLog, AuditModule, AuditStore, FaultyAuditLog } from './audit.js';

const calls = streamGen.calls({ record: [fc.nat()] });
const write = fakeService((entries: number[]) => entries);

const moduleWith = (Log: typeof AuditLog) =>
  Test.createTestingModule({ imports: [AuditModule] })
    .overrideProvider(AuditLog)
    .useClass(Log);

const auditing = (Log: typeof AuditLog) =>
  explore({ calls, write }, async ({ calls, write }, { drive, onTeardown }) => {
    const module = await moduleWith(Log).overrideProvider(AuditStore).useValue({ write }).compile();
    onTeardown(() => module.close());
    drive((await module.init()).get(AuditLog), calls);
    return module.get(AuditLog).written;
  });

const allWritten = always<LetterOf<ReturnType<typeof auditing>>>(
  everyRecord(
    l => l.input.calls,
    ({ args: [entry] }) => eventually(named('written', l => l.output.flat().includes(entry))),
  ),
);

test('every entry is written', () => auditing(AuditLog).assert(allWritten, { seed: 1, warnings: 'fail' }));

test('exhaustMap drops a batch during a slow write', async () => {
  const { report } = await auditing(FaultyAuditLog).check(allWritten, { seed: 1 });
  expect(report).toContain('"written" should have held');
});
