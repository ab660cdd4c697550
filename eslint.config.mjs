import { builtinModules } from 'node:module'
import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

const node = `^(node:.*|${builtinModules.join('|')})$`
const electron = '^electron(/|$)'
const ui = '^(vue|pinia|naive-ui)(/|$)'
const folders = (...names) => `^(\\.\\./)+(${names.join('|')})/`

function layer(files, message, banned) {
  const patterns = banned.map((regex) => ({ regex, message }))
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } }
}

export default defineConfig(
  globalIgnores(['out', 'dist', 'test-results', '**/*.generated.ts']),
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  { rules: { eqeqeq: 'error' } },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  // In AssemblyScript `==` is the strict comparison, and 64-bit literals are exact.
  { files: ['src/core/engine/kernels/assembly/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  {
    files: ['src/main/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },

  layer(['src/{core,library}/**/*.ts'], 'The core is pure: it knows no host and no interface.', [
    node,
    electron,
    ui,
    folders('main', 'preload', 'renderer'),
  ]),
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
    [node, electron, folders('main', 'preload', 'core/engine')],
  ),
)
