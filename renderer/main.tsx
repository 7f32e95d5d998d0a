import './service/no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './ui/theme/theme.css';
import './ui/controls/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { connect } from './app/connect.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
void connect();
