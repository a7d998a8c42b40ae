import * as banned from './banned-users';
import * as capitalised from './capitalised-window';
import * as counting from './counting';
import type { Example } from './example';
import { idleTimeout } from './idle-timeout';
import * as plain from './plain-batches';
import * as flattening from './reported-bugs/flattening';
import * as lifetimes from './reported-bugs/lifetimes';
import * as staleState from './reported-bugs/stale-state';
import * as twitterCounting from './twitter/counting';
import * as extracting from './twitter/extracting';
import * as trending from './twitter/trending';

/** The examples on DStreams, by name. */
export const dstreamExamples: Record<string, Example<unknown>> = {
  bannedUsers: banned.bannedUsers,
  ...counting,
  ...capitalised,
  ...plain,
  ...extracting,
  ...twitterCounting,
  ...trending,
};

/** The other examples on plain observables, by name. */
export const plainExamples: Record<string, Example<unknown>> = { idleTimeout };

/** The models of reported bugs in plain RxJS pipelines, by name. */
export const reportedBugs: Record<string, Example<unknown>> = { ...flattening, ...lifetimes, ...staleState };
