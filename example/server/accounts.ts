const password = 'demo-password';

/** The seeded employees who can sign in. The employee and the reviewer are both in Engineering. */
export const accounts = {
  admin: { email: 'admin@example.com', password, role: 'does everything' },
  employee: {
    email: 'employee@example.com',
    password,
    role: "edits Engineering's projects and applies for leave",
  },
  reviewer: { email: 'reviewer@example.com', password, role: "reviews Engineering's leave applications" },
  clerk: { email: 'clerk@example.com', password, role: 'enters and confirms orders' },
  warehouse: { email: 'warehouse@example.com', password, role: 'keeps the products and ships orders' },
  contractor: { email: 'contractor@example.com', password, role: 'can sign in, but cannot enter the admin' },
};
