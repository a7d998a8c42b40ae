import { getTestBed, type ComponentFixture, type TestBed, type TestModuleMetadata } from '@angular/core/testing';
import { currentCase, type RunningCase } from '../host/running-case.js';

/** `overrideTemplate` calls one of these. */
const CONFIGURING_METHODS = [
  'configureCompiler',
  'configureTestingModule',
  'overrideComponent',
  'overrideDirective',
  'overrideModule',
  'overridePipe',
  'overrideProvider',
  'overrideTemplateUsingTestingModule',
] as const;

/** The fields of a module that add up over several calls. Each call sets all the others anew. */
const LISTS = ['declarations', 'imports', 'providers', 'schemas'];

type Method = (...parameters: unknown[]) => unknown;

interface Configuration {
  readonly method: (typeof CONFIGURING_METHODS)[number];
  readonly parameters: readonly unknown[];
  readonly isInCase: boolean;
}

/**
 * Notes what is done with `TestBed` since its last reset. It cannot be asked for its configuration, and without this
 * record that of a `beforeEach` would hold in the first case alone.
 */
class TestBedRecorder {
  private configurations: Configuration[] = [];
  private fixtures: ComponentFixture<unknown>[] = [];
  private lastUser: RunningCase | undefined = undefined;

  constructor(private readonly bed: TestBed) {
    for (const method of CONFIGURING_METHODS)
      this.after(method, (_, parameters) => {
        this.configurations.push({ method, parameters, isInCase: currentCase.running !== undefined });
      });
    this.after('inject', () => (this.lastUser = currentCase.running));
    this.after('createComponent', fixture => this.fixtures.push(fixture as ComponentFixture<unknown>));
    const reset = bed.resetTestingModule.bind(bed);
    bed.resetTestingModule = () => {
      try {
        return reset();
      } finally {
        this.configurations = [];
        this.fixtures = [];
        this.lastUser = undefined;
      }
    };
  }

  /** Whether the running case has got anything from `TestBed`. */
  get isUsedByThisCase(): boolean {
    return this.lastUser !== undefined && this.lastUser === currentCase.running;
  }

  /** The options of the module that was configured last. */
  get options(): TestModuleMetadata {
    const last = this.configurations.findLast(({ method }) => method === 'configureTestingModule');
    return Object.fromEntries(Object.entries(last?.parameters[0] ?? {}).filter(([key]) => !LISTS.includes(key)));
  }

  /** Destroys what was made before the case, and puts a module ahead of all that is configured. */
  beginCase(first: TestModuleMetadata): void {
    const { configurations } = this;
    this.bed.resetTestingModule();
    this.repeat([{ method: 'configureTestingModule', parameters: [first], isInCase: true }, ...configurations]);
  }

  /** Destroys what the case made, and keeps only what was configured outside it. */
  endCase(fail: (error: unknown) => void): void {
    const kept = this.configurations.filter(({ isInCase }) => !isInCase);
    // The reset would do this too, but it only logs the errors, and throws their count.
    for (const fixture of this.fixtures)
      try {
        fixture.destroy();
      } catch (error) {
        fail(error);
      }
    try {
      this.bed.resetTestingModule();
    } finally {
      this.repeat(kept);
    }
  }

  private repeat(configurations: Configuration[]): void {
    for (const { method, parameters } of configurations) (this.bed[method] as Method)(...parameters);
    this.configurations = configurations;
  }

  private after(method: keyof TestBed, note: (result: unknown, parameters: unknown[]) => void): void {
    const bed = this.bed as unknown as Record<string, Method>;
    const real = bed[method].bind(bed);
    bed[method] = (...parameters) => {
      const result = real(...parameters);
      note(result, parameters);
      return result;
    };
  }
}

// A registered symbol, so that the CommonJS and ES module builds keep one record.
const RECORDER = Symbol.for('rxjs-ltl.test-bed-recorder');
const bed: TestBed & { [RECORDER]?: TestBedRecorder } = getTestBed();

/** It starts on loading, which is before any hook runs. */
export const recorder = (bed[RECORDER] ??= new TestBedRecorder(bed));
