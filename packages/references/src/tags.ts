export const stringRef = 25;
export const shareable = 28;
export const sharedRef = 29;
export const namespace = 256;
