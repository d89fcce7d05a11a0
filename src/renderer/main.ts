import { createApp, h } from 'vue';

createApp(() => h('h1', 'Boresight')).mount('#app');
