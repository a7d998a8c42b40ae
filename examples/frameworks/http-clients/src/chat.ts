import type OpenAI from 'openai';
import { EMPTY, Observable, catchError, concatMap, defer, scan, switchMap } from 'rxjs';

function tokens(client: OpenAI, content: string, signal?: AbortSignal): Observable<string> {
  const messages = [{ role: 'user' as const, content }];
  return defer(() => client.chat.completions.create({ model: 'any', messages, stream: true }, { signal })).pipe(
    concatMap(chunks => chunks),
    scan((text, { choices }) => text + (choices[0].delta.content ?? ''), ''),
    catchError(() => EMPTY),
  );
}

/** The answer so far to the latest prompt. A new prompt aborts the request for the last. */
export const answers = (client: OpenAI, prompts: Observable<string>): Observable<string> =>
  prompts.pipe(
    switchMap(
      prompt =>
        new Observable<string>(subscriber => {
          const controller = new AbortController();
          subscriber.add(() => controller.abort());
          return tokens(client, prompt, controller.signal).subscribe(subscriber);
        }),
    ),
  );

/** The same, but unsubscribing does not reach the request, whose tokens are still paid for. */
export const faultyAnswers = (client: OpenAI, prompts: Observable<string>): Observable<string> =>
  prompts.pipe(switchMap(prompt => tokens(client, prompt)));
