import { bannedUsers } from './banned-users';

async function main(): Promise<void> {
  const right = await bannedUsers.check(bannedUsers.right);
  console.log(`The subject that remembers banned users:\n\n${right.report}\n`);
  const faulty = await bannedUsers.check(bannedUsers.faulty);
  console.log(`The subject that forgets them, which is meant to fail:\n\n${faulty.report}`);
  process.exitCode = right.passed && faulty.counterexample !== undefined ? 0 : 1;
}

void main();
