"""What obesity will do to mortality, after section C of Preston, Stokes, Mehta and Cao."""
