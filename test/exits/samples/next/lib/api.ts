import type { NextRequest } from 'next/server'

interface Options {
  handler(call: {
    request: NextRequest
    userId: number
  }): Promise<{ response: Response; audit?: object }>
}

export const responses = {
  success: (data: object) => Response.json({ data }, { status: 200 }),
  failure: (message: string) => Response.json({ message }, { status: 500 }),
}

export function withApi({ handler }: Options) {
  return async (request: NextRequest) => {
    try {
      const { response, audit } = await handler({
        request,
        userId: Number(request.headers.get('x-user')),
      })
      console.log(audit)
      return response
    } catch (error) {
      return responses.failure(String(error))
    }
  }
}
