import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**', 'tests/**'];
const UNTYPED = [...TESTS, '**/*.{js,cjs,mjs}', 'vitest.config.ts', 'src/kernels/wasm/**'];

export default defineConfig(
  { ignores: ['dist', 'build', '**/generated'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: {
      parserOptions: { projectService: true },
      globals: { console: 'readonly', process: 'readonly', module: 'writable' },
    },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts', 'hil-tests/**/*.ts'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // These layers are pure: time and chance are passed in.
    files: ['src/{kernels,contract,machines,families,protocol}/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': [
        'error',
        'Date',
        'performance',
        'console',
        'process',
        'setTimeout',
        'setInterval',
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  {
    // protobufjs types a decoded member as a plain shape, though it is an instance with every default set.
    files: ['src/protocol/codec.ts'],
    rules: {
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
    },
  },
  {
    // The families add the members of these interfaces, and each declaration must repeat their parameters.
    files: ['src/contract/{board,catalogue}.ts', 'src/families/*/solutions.ts'],
    rules: {
      '@typescript-eslint/no-empty-object-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^Problem$' }],
    },
  },
  { files: UNTYPED, extends: [tseslint.configs.disableTypeChecked] },
);
