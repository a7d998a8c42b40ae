import { readFile } from 'node:fs/promises';
import { Inject, Injectable, Module, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import {
  Subject,
  bufferTime,
  concatMap,
  filter,
  exhaustMap,
  type Observable,
  type OperatorFunction,
  type Subscription,
} from 'rxjs';

const SETTINGS = Symbol('settings');

interface Settings {
  flushMs: number;
  batchSize: number;
}

@Injectable()
export class AuditStore {
  write(_entries: number[]): Observable<number[]> {
    throw new Error('This example has no database.');
  }
}

/** Writes entries in batches, one batch at a time. */
@Injectable()
export class AuditLog implements OnModuleInit, OnModuleDestroy {
  /** Each batch, once it is stored. */
  readonly written = new Subject<number[]>();
  private readonly entries = new Subject<number>();
  private writing?: Subscription;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    protected readonly store: AuditStore,
  ) {}

  record(entry: number): void {
    this.entries.next(entry);
  }

  onModuleInit(): void {
    const { flushMs, batchSize } = this.settings;
    const batches = this.entries.pipe(
      bufferTime(flushMs, null, batchSize),
      filter(batch => batch.length > 0),
    );
    this.writing = batches.pipe(this.write()).subscribe(this.written);
  }

  onModuleDestroy(): void {
    this.writing?.unsubscribe();
  }

  protected write(): OperatorFunction<number[], number[]> {
    return concatMap(batch => this.store.write(batch));
  }
}

/** Drops a batch that comes while another is being written. */
@Injectable()
export class FaultyAuditLog extends AuditLog {
  protected override write(): OperatorFunction<number[], number[]> {
    return exhaustMap(batch => this.store.write(batch));
  }
}

const readSettings = async () =>
  JSON.parse(await readFile(new URL('settings.json', import.meta.url), 'utf8')) as Settings;

@Module({ providers: [{ provide: SETTINGS, useFactory: readSettings }, AuditStore, AuditLog], exports: [AuditLog] })
export class AuditModule {}
