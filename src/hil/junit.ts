import type { Outcome } from './runner.js';

/** The outcomes as JUnit XML, which most CI servers read. */
export function junitXml(outcomes: readonly Outcome[], properties: Record<string, string>): string {
  const count = (wanted: Outcome['verdict']): number =>
    outcomes.filter(({ verdict }) => verdict === wanted).length;
  const time = outcomes.reduce((total, { milliseconds }) => total + milliseconds, 0) / 1000;
  const totals = {
    name: 'heddle hil',
    tests: outcomes.length,
    failures: count('failed'),
    errors: 0,
    skipped: count('skipped'),
    time,
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<testsuites>',
    `<testsuite${attributes(totals)}>`,
    '  <properties>',
    ...Object.entries(properties).map(([name, value]) => `    <property${attributes({ name, value })}/>`),
    '  </properties>',
    ...outcomes.map(testCase),
    '</testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

function testCase({ id, rule, verdict, detail = '', milliseconds }: Outcome): string {
  const [group, ...name] = id.split('/');
  const message = attributes({ message: detail });
  const body = {
    passed: '',
    skipped: `<skipped${message}/>`,
    failed: `<failure${message}>${escaped(`Required: ${rule}`)}\n${escaped(`The board: ${detail}`)}</failure>`,
  }[verdict];
  return `  <testcase${attributes({ classname: group, name: name.join('/'), time: milliseconds / 1000 })}>${body}</testcase>`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

/** XML has no way to write most control characters at all. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
