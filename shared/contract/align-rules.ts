// Apart from the schemas, so that the command line's help starts without them.
export const ALIGN_RULES = ['stated', 'together', 'follow'] as const;
