"""What the chair keeps in mind of its surroundings from one scan to the next."""
