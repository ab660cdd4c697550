import { builtinModules } from 'node:module'
import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

const node = `^(node:.*|${builtinModules.join('|')})$`
const electron = '^electron(/|$)'
const ui = '^(vue|pinia|@lucide)(/|$)'
const folders = (...names) => `^(\\.\\./)+(${names.join('|')})/`

function layer(files, message, banned, ...others) {
  const patterns = [...banned.map((regex) => ({ regex, message })), ...others]
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } }
}

const pure = [node, electron, ui, folders('main', 'native', 'preload', 'renderer')]
const PURE = 'The core is pure: it knows no host and no interface.'

/** Each may import only from those before it. docs/architecture.md says what they hold. */
const coreLayers = [
  'base',
  'data',
  'devices',
  'measurements',
  'recordings',
  'fitting',
  'tasks',
  'study',
  'engine',
  'results',
  'laboratory',
  'figures',
  'replication',
]

function coreLayer(name, place) {
  const later = [...coreLayers.slice(place + 1), 'api', 'commands', 'library']
  return layer([`src/core/${name}/**/*.ts`], PURE, pure, {
    regex: `^\\.\\.?/(.*/)?(${later.join('|')})(/|$)`,
    message: `${name}/ may import only from the layers before it, in the order ${coreLayers.join(', ')}.`,
  })
}

const isKind = (key) =>
  `:matches([${key}.name=kind], [${key}.property.name=kind], [${key}.expression.property.name=kind])`
const kindComparison = {
  selector: `BinaryExpression[operator=/^[!=]==$/]:matches(${isKind('left')}, ${isKind('right')}), SwitchStatement${isKind('discriminant')}`,
  message: 'Only a registry may tell kinds apart. Ask the kind, or its model, for the ability that you need.',
}
const unseenImport = {
  selector: 'TSImportType, ImportExpression[source.value=/^\\.\\./]',
  message: 'Use an import statement, which the rule on layers can see.',
}

const engineDependent = 'exp expm1 log log1p log2 log10 pow cbrt hypot sin cos tan tanh'
  .split(' ')
  .map((property) => ({
    object: 'Math',
    property,
    message:
      'This rounds differently between JavaScript engines. Use base/elementary.ts, or + − × ÷ and sqrt.',
  }))

const unsafeOnWindows = {
  selector: 'ImportSpecifier[imported.name=/^(rmSync|cpSync|renameSync|realpathSync)$/]',
  message: 'This goes wrong on Windows. Use src/main/disk.ts, or in a script `rm` of node:fs/promises.',
}

export default defineConfig(
  // electron-vite writes a copy of its configuration for a moment, and CI lints while it builds.
  globalIgnores(['out', 'dist', 'test-results', '**/*.generated.ts', 'electron.vite.config.*.mjs']),
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['src/renderer/**/*.{ts,vue}'], extends: [vue.configs['flat/recommended']] },
  prettier,
  { rules: { eqeqeq: 'error' } },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  // In AssemblyScript `==` is the strict comparison, and 64-bit literals are exact.
  { files: ['src/core/base/kernels/assembly/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  {
    files: ['src/main/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },

  { rules: { 'no-restricted-syntax': ['error', unsafeOnWindows] } },
  {
    files: ['src/**/*.{ts,vue}'],
    rules: { 'no-restricted-syntax': ['error', kindComparison, unsafeOnWindows] },
  },
  { files: ['src/main/disk.ts'], rules: { 'no-restricted-syntax': ['error', kindComparison] } },
  { files: ['src/core/**/*.ts'], rules: { 'no-restricted-syntax': ['error', kindComparison, unseenImport] } },
  { files: ['src/core/data/column-kinds.ts'], rules: { 'no-restricted-syntax': ['error', unseenImport] } },
  {
    files: ['src/core/{data,devices,measurements,recordings,fitting,tasks,study,engine}/**/*.ts'],
    rules: { 'no-restricted-properties': ['error', ...engineDependent] },
  },

  layer(['src/{core,library}/**/*.ts'], PURE, pure),
  coreLayers.map(coreLayer),
  layer(['src/main/**/*.ts'], 'The service serves every host, so only the desktop host may use Electron.', [
    electron,
    ui,
    folders('preload', 'renderer'),
  ]),
  layer(['src/main/electron.ts', 'src/main/desktop/*.ts'], 'The main process has no interface code.', [
    ui,
    folders('preload', 'renderer'),
  ]),
  layer(['src/preload/**/*.ts'], 'The preload is sandboxed, and only passes calls on.', [
    node,
    ui,
    folders('main', 'renderer'),
  ]),
  layer(
    ['src/renderer/**/*.{ts,vue}'],
    'The interface knows only the app API, and leaves computing to workers.',
    [node, electron, folders('main', 'native', 'preload', 'core/engine', 'core/base/kernels')],
  ),
)
