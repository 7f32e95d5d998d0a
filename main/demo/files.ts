export const DEMO_FILES = { film: 'synthetic-face.mkv', leads: 'synthetic-leads.csv' };
