#!/usr/bin/env node
// Puts packages into the project in the working directory, under their own names and with all that they need.
// It runs from a clone, and as `cborkit-add` from an install from git, so it uses nothing but Node and npm.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { npm } from './npm.js';
import { manifestsUnder, needsOf, publicPackages, readManifest, root } from './workspace.js';

const vendor = 'vendor/cborkit';
const everything = ['cborkit', '@cborkit/cli'];
const project = process.cwd();
const isClone = existsSync(join(root, 'apps'));
const offered = isClone ? publicPackages() : manifestsUnder(root, ['packages', 'node_modules/@cborkit']);
const shortName = (name) => name.replace('@cborkit/', '');
const find = (name) => offered.find((manifest) => shortName(manifest.name) === shortName(name));

const usage = `Usage: ${isClone ? 'node scripts/add.js' : 'cborkit-add'} [--no-install] [PACKAGE]...

Run it in your project. It packs the packages, and those that they need, into ${vendor}
and installs them with npm. With no PACKAGE it takes all of them, and the cborkit command.
With --no-install it only packs them, and prints the entries for your package.json.

Packages: ${offered.map(({ name }) => shortName(name)).join(', ')}`;

/** @returns {never} */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: { help: { type: 'boolean', short: 'h' }, 'no-install': { type: 'boolean' } },
    });
  } catch (error) {
    return fail(`${error instanceof Error ? error.message : error}\n\n${usage}`);
  }
}

function checkProject(willInstall) {
  if (!existsSync('package.json'))
    fail('there is no package.json here. Run this in your project, or run `npm init` first.');
  if (!relative(project, root))
    fail('this is cborkit itself. Run the command in the project that is to use it.');
  const foreign = ['pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'].find((file) => existsSync(file));
  if (foreign && willInstall)
    fail(`this project has a ${foreign}, and this command installs with npm. Use --no-install.`);
}

/** Ours that the project has already. They are renewed with the rest, so that all share one core. */
function alreadyUsed() {
  const { dependencies, devDependencies } = readManifest(project);
  const names = Object.keys({ ...dependencies, ...devDependencies });
  const ours = names.filter((name) => offered.some((manifest) => manifest.name === name));
  // An install from git has the command inside it, as well as a core of its own.
  return existsSync('node_modules/cborkit/node_modules/@cborkit/cli') ? [...ours, ...everything] : ours;
}

function withWhatTheyNeed(names) {
  const chosen = new Set(names.map((name) => find(name) ?? fail(`there is no package ${name}\n\n${usage}`)));
  for (const manifest of chosen) {
    for (const name of Object.keys(needsOf(manifest)))
      if (name.startsWith('@cborkit/')) chosen.add(find(name));
  }
  return [...chosen];
}

/** Gives each package's path in the project. A file is named after its content, so no cache can serve an old one. */
function pack(manifests) {
  const staging = mkdtempSync(join(tmpdir(), 'cborkit-add-'));
  process.on('exit', () => rmSync(staging, { recursive: true, force: true }));
  const folders = manifests.map(({ folder }) => join(root, folder));
  const packed = npm(['pack', '--json', '--ignore-scripts', ...folders], { cwd: staging, quiet: true });
  mkdirSync(vendor, { recursive: true });
  return JSON.parse(packed).map(({ name, filename }) => {
    const content = readFileSync(join(staging, filename));
    const digest = createHash('sha256').update(content).digest('hex').slice(0, 8);
    const path = `${vendor}/${filename.replace(/\.tgz$/, `-${digest}.tgz`)}`;
    writeFileSync(path, content);
    return { name, path };
  });
}

function removeOlder(tarballs) {
  for (const path of readdirSync(vendor).map((file) => `${vendor}/${file}`)) {
    const isOurs = /^vendor\/cborkit\/cborkit-.*-[0-9a-f]{8}\.tgz$/.test(path);
    if (isOurs && !tarballs.some((tarball) => tarball.path === path)) rmSync(path);
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(usage);
  process.exit(0);
}
const willInstall = !values['no-install'];
checkProject(willInstall);
const chosen = withWhatTheyNeed([...(positionals.length > 0 ? positionals : everything), ...alreadyUsed()]);
if (isClone) await import('./ready.js');
const tarballs = pack(chosen);
const entries = tarballs.map(({ name, path }) => [name, `file:${path}`]).sort();

if (willInstall) {
  npm(['install', '--no-audit', '--no-fund', ...entries.map((entry) => entry.join('@'))], { cwd: project });
  removeOlder(tarballs);
  console.log(`Installed ${entries.map(([name]) => name).join(', ')}.\nCommit ${vendor} with your project.`);
} else {
  console.log(JSON.stringify(Object.fromEntries(entries), null, 2));
}
