import * as banned from './banned-users';
import * as capitalised from './capitalised-window';
import * as counting from './counting';
import type { Example, Exploration } from './example';
import * as effects from './explored-bugs/effects';
import * as longWaits from './explored-bugs/long-waits';
import * as rates from './explored-bugs/rates';
import * as teardown from './explored-bugs/teardown';
import { fraudAlert } from './fraud-alert';
import * as http from './http-bugs';
import { idleTimeout } from './idle-timeout';
import { jobQueue } from './job-queue';
import { missingHeartbeat } from './missing-heartbeat';
import * as plain from './plain-batches';
import * as planted from './planted-faults';
import * as racingCallers from './race-bugs/callers';
import * as racingScreens from './race-bugs/screens';
import * as racingServers from './race-bugs/servers';
import * as racingSockets from './race-bugs/sockets';
import * as racingTimes from './race-bugs/times';
import { recentErrors } from './recent-errors';
import * as flattening from './reported-bugs/flattening';
import * as lifetimes from './reported-bugs/lifetimes';
import * as staleState from './reported-bugs/stale-state';
import * as twitterCounting from './twitter/counting';
import * as extracting from './twitter/extracting';
import { lateTweetsAreWaitedFor, lateTweetsCountWhenWritten } from './twitter/late-tweets';
import * as trending from './twitter/trending';
import { typeahead } from './typeahead';
import * as dependencies from './unseen-bugs/dependencies';
import * as timing from './unseen-bugs/timing';
import * as callers from './world-bugs/callers';
import * as clocks from './world-bugs/clocks';
import * as servers from './world-bugs/servers';
import * as sockets from './world-bugs/sockets';

/** The examples on DStreams, by name. */
export const dstreamExamples: Record<string, Example<unknown>> = {
  fraudAlert,
  missingHeartbeat,
  recentErrors,
  bannedUsers: banned.bannedUsers,
  ...counting,
  ...capitalised,
  ...plain,
  ...extracting,
  ...twitterCounting,
  ...trending,
  lateTweetsCountWhenWritten,
  lateTweetsAreWaitedFor,
};

/** The other examples on plain observables, by name. */
export const plainExamples: Record<string, Example<unknown>> = { typeahead, idleTimeout, jobQueue };

/** The models of reported bugs in plain RxJS pipelines, by name. */
export const reportedBugs: Record<string, Example<unknown>> = { ...flattening, ...lifetimes, ...staleState };

/** The models of reported bugs that `explore` finds with no options, by name. */
export const exploredBugs: Record<string, Exploration<unknown>> = { ...rates, ...longWaits, ...effects, ...teardown };

/** Bugs that a model wrote without knowing how `explore` chooses its cases, by name. */
export const unseenBugs: Record<string, Exploration<unknown>> = { ...timing, ...dependencies };

/** Bugs that need a server with state, callers that come and go, a faulty clock or a protocol, by name. */
export const worldBugs: Record<string, Exploration<unknown>> = { ...servers, ...callers, ...clocks, ...sockets };

/** Bugs that need real HTTP, or an answer in pieces, by name. */
export const httpBugs: Record<string, Exploration<unknown>> = { ...http };

/** Model-written bugs that need three to seven events in one order, by name. */
export const raceBugs: Record<string, Exploration<unknown>> = {
  ...racingScreens,
  ...racingCallers,
  ...racingSockets,
  ...racingServers,
  ...racingTimes,
};

/** Faults in the paper's subjects that `exploreDStream` finds with no options, by name. */
export const plantedFaults: Record<string, planted.PlantedFault<unknown>> = { ...planted };
