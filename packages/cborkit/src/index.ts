export * from '@cborkit/core';
