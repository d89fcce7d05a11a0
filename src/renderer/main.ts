import '@fontsource-variable/inter/wght.css';
import './styles/theme.css';
import './styles/base.css';
import './no-eval';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { on } from './bridge';
import AppRoot from './shell/AppRoot.vue';
import { useNotices } from './stores/notices';

const app = createApp(AppRoot).use(createPinia());
const { report } = useNotices();
app.config.errorHandler = report;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  report(event.reason);
});
on('problem', report);
app.mount('#app');
