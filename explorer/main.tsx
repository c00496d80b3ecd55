import { render } from 'preact';
import { App } from './App.js';
import { connect } from './api/client.js';
import { askForToken } from './parts/TokenDialog.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/panels.css';
import './styles/finder.css';
import './styles/stage.css';
import './styles/scope.css';
import './styles/overview.css';
import './styles/dialogs.css';
import './styles/page.css';

connect({ root: './', askForToken });
render(<App />, document.getElementById('app') as HTMLElement);
