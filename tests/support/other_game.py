"""A separate program that polls the keyboard, as games do, and prints what changes."""

import pygame

pygame.display.init()
pygame.display.set_mode((600, 600))
keys = {name: pygame.key.key_code(name) for name in ("left", "right", "space", "w")}
before, pacer = set(), pygame.Clock()
pygame.event.pump()
print("ready", flush=True)
while not pygame.event.get(pygame.QUIT):
    pygame.event.clear()
    now = {name for name, code in keys.items() if pygame.key.get_pressed()[code]}
    for name in sorted(before ^ now, key=lambda name: name in now):
        print("down" if name in now else "up", name, flush=True)
    before = now
    pacer.tick(60)
