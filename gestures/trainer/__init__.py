"""The child process that trains networks. Nothing else imports TensorFlow."""
