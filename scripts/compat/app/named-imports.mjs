// Named imports of Node's modules follow the virtual clock, and are otherwise left as they were.
import assert from 'node:assert/strict';
import fs, { existsSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os, { hostname, uptime } from 'node:os';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { defer } from 'rxjs';
import { runObservable } from 'rxjs-ltl';

const dns = await import('node:dns');
const look = () => [existsSync, hostname, dns.lookup];
const [before, ours] = [look(), [setTimeout, uptime]];
const inCase = async () => {
  const subject = () => defer(async () => (await setTimeout(1000), [Date.now(), ...look()]));
  return (await runObservable({}, subject, { virtualGlobals: true })).emissions[0];
};

assert.deepEqual(await inCase(), [1000, ...before]);
await setImmediate();
assert.deepEqual([setTimeout, uptime], ours);

if (process.features.require_module) {
  const mock = () => undefined;
  os.hostname = mock;
  syncBuiltinESMExports();
  fs.existsSync = dns.default.lookup = mock;
  assert.deepEqual(await inCase(), [1000, before[0], mock, before[2]]);
  assert.deepEqual([fs.existsSync, dns.default.lookup, ...look()], [mock, mock, before[0], mock, before[2]]);
}
console.log('verified');
