import pygame


def test_keys_drive_the_simulator(returning):
    user = returning
    user.go("Skip", "Armband", "Try gestures")
    user.press(pygame.K_3)
    user.wait(4)
    assert user.stream.latest.gesture == user.model.current.gestures[2]
    user.release(pygame.K_3)
    user.wait(1)
    assert user.stream.latest.gesture == "rest"
