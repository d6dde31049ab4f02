import type { ServerLoadEvent } from '@sveltejs/kit'

export function load({ locals, url }: ServerLoadEvent) {
  if (url.searchParams.has('short')) return { name: locals.user?.name }
  return { me: locals.user } // finds unfiltered-read passwordHash as me.passwordHash
}
