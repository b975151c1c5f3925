/** Ends the remedy for whatever the embedded engine reads and Spark does not. */
export const OR_RUN_LOCALLY = 'or run without --master and --remote';
