#!/usr/bin/env node
const { existsSync } = require('node:fs')
const { join } = require('node:path')

const cli = join(__dirname, '../out/main/cli.js')
if (existsSync(cli)) require(cli)
else {
  console.error(`Hysteresis Lab is not built yet. Run "npm install" in ${join(__dirname, '..')}.`)
  process.exitCode = 1
}
