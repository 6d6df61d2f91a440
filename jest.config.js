export default {roots: ['js-tests/unit'], transform: {}, testTimeout: 120_000};
