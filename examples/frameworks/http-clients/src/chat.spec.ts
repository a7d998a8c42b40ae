import * as fc from 'fast-check';
import OpenAI from 'openai';
import { and, explore, fakeHttp, httpReply, rules, streamGen, type LetterOf } from 'rxjs-ltl';
import { expect, test } from 'vitest';
import { answers, faultyAnswers } from './chat.js';

const wordsFor = (prompt: string): string[] => ['Voilà', ': ', prompt, ' 🎉'];
const eventOf = (content: string): string => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`;

const prompts = streamGen.events(fc.constantFrom('tea', 'café'), { maxEvents: 5 });
const model = fakeHttp(({ body }) =>
  httpReply({
    headers: { 'content-type': 'text/event-stream' },
    chunks: [
      ...wordsFor((body as { messages: { content: string }[] }).messages[0].content).map(eventOf),
      'data: [DONE]\n\n',
    ],
  }),
);

const chatting = (subject: typeof answers) =>
  explore({ prompts, model }, ({ prompts }) =>
    subject(new OpenAI({ apiKey: 'none', baseURL: 'http://localhost/v1' }), prompts),
  );

type Chatting = LetterOf<ReturnType<typeof chatting>>;

const oneWholeAnswer = and(
  rules.never<Chatting>(l => l.output.some(text => !wordsFor(l.latest.input.prompts!).join('').startsWith(text))),
  rules.never<Chatting>(l => l.services.model.open > 1),
);

test('the SDK streams one answer at a time, however it is cut', () =>
  chatting(answers).assert(oneWholeAnswer, { seed: 1, warnings: 'fail' }));

test('without a signal, an old answer goes on', async () =>
  expect((await chatting(faultyAnswers).check(oneWholeAnswer, { seed: 1 })).report).toContain('call #1 (2 open)'));
