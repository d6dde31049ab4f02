import react from '@vitejs/plugin-react'
import fieldtags from 'fieldtags/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react(), fieldtags()],
})
