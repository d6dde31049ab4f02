export const Returns = () => () => {}
export const Unfiltered = Returns
